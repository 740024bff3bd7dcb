// SPDX-License-Identifier: GPL-2.0-only
/* What differs between ns-3 releases. */
#ifndef HOPCAST_COMPAT_H
#define HOPCAST_COMPAT_H

#include "ns3/command-line.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/simulator.h"

#include <functional>
#include <type_traits>

namespace ns3::hopcast
{

namespace detail
{
template <typename R, typename C, typename P, typename H, typename D, typename U, typename... Rest>
std::is_reference<U> TakesReferences(R (C::*)(P, H, D, U, Rest...));

template <typename C>
auto GetOptionText(int)
    -> decltype(void(static_cast<void (C::*)(const std::string&,
                                             const std::string&,
                                             Callback<bool, const std::string&>,
                                             const std::string&)>(&C::AddValue)),
                std::declval<const std::string&>());
template <typename C>
std::string GetOptionText(...);

template <typename R, typename... Arguments>
struct Closure : SimpleRefCount<Closure<R, Arguments...>>
{
    R Call(Arguments... arguments)
    {
        return function(arguments...);
    }

    std::function<R(Arguments...)> function;
};

template <typename R, typename... Arguments>
Callback<R, Arguments...>
Enclose(std::function<R(Arguments...)> function)
{
    auto closure = Create<Closure<R, Arguments...>>();
    closure->function = std::move(function);
    return MakeCallback(&Closure<R, Arguments...>::Call, closure);
}

inline void
Run(std::function<void()> action)
{
    action();
}
} // namespace detail

/** How Ipv4RoutingProtocol::RouteInput takes a callback: by value, or from 3.39 by reference. */
template <typename T>
using RouteInputArgument =
    std::conditional_t<decltype(detail::TakesReferences(&Ipv4RoutingProtocol::RouteInput))::value,
                       const T&,
                       T>;

/** How a callback of CommandLine takes an option's text: by value, or later by reference. */
using OptionText = decltype(detail::GetOptionText<CommandLine>(0));

/** For the types of a module that a release or a build may lack. */
inline bool
IsOfType(const ObjectBase& object, const std::string& name)
{
    TypeId type;
    TypeId own = object.GetInstanceTypeId();
    return TypeId::LookupByNameFailSafe(name, &type) && (own == type || own.IsChildOf(type));
}

/** Has ns-3's DSR begin a search. Earlier releases want to know what the packets will carry. */
template <typename Dsr>
void
SendInitialRequest(Dsr& dsr, Ipv4Address source, Ipv4Address target)
{
    if constexpr (std::is_invocable_v<decltype(&Dsr::SendInitialRequest),
                                      Dsr&,
                                      Ipv4Address,
                                      Ipv4Address>)
    {
        dsr.SendInitialRequest(source, target);
    }
    else
    {
        dsr.SendInitialRequest(source, target, 0);
    }
}

/** Before 3.37 a Callback cannot be made from a lambda. */
template <typename Lambda>
auto
ToCallback(Lambda lambda)
{
    return detail::Enclose(std::function(std::move(lambda)));
}

/** Nor can 3.35 schedule one. The context is the present one, unless it is given. */
inline void
ScheduleCall(Time delay, std::function<void()> action, uint32_t context = Simulator::GetContext())
{
    Simulator::ScheduleWithContext(context, delay, &detail::Run, action);
}

} // namespace ns3::hopcast

#endif
