// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BATTERIES_H
#define HOPCAST_BATTERIES_H

#include "ns3/hopcast-connections.h"
#include "ns3/hopcast-results.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <functional>
#include <memory>

namespace ns3::hopcast
{

/** Reads the batteries, or else ns-3's energy models, that nodes have as the simulation starts. */
class Batteries
{
  public:
    explicit Batteries(const NodeContainer& nodes);

    void SetWindow(Time start, Time stop);
    void AddTo(Results& results) const;

  private:
    struct State;

    std::shared_ptr<State> m_state; //!< which events may outlast
};

} // namespace ns3::hopcast

#endif
