// SPDX-License-Identifier: GPL-2.0-only
/* What differs between ns-3 releases. */
#ifndef HOPCAST_COMPAT_H
#define HOPCAST_COMPAT_H

#include "ns3/ipv4-routing-protocol.h"

#include <type_traits>

namespace ns3::hopcast
{

namespace detail
{
template <typename R, typename C, typename P, typename H, typename D, typename U, typename... Rest>
std::is_reference<U> TakesReferences(R (C::*)(P, H, D, U, Rest...));
} // namespace detail

/** How Ipv4RoutingProtocol::RouteInput takes a callback: by value, or from 3.39 by reference. */
template <typename T>
using RouteInputArgument =
    std::conditional_t<decltype(detail::TakesReferences(&Ipv4RoutingProtocol::RouteInput))::value,
                       const T&,
                       T>;

} // namespace ns3::hopcast

#endif
