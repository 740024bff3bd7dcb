// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_CONNECTIONS_H
#define HOPCAST_CONNECTIONS_H

#include "ns3/abort.h"
#include "ns3/object.h"

#include <string>
#include <vector>

namespace ns3::hopcast
{

/** Connections to trace sources, which end with this object. */
class Connections
{
  public:
    Connections() = default;
    Connections(const Connections&) = delete;
    Connections& operator=(const Connections&) = delete;

    ~Connections()
    {
        Clear();
    }

    /** Aborts if there is no such trace source: a silent one would give wrong counts. */
    void Add(Ptr<Object> source, const std::string& name, const CallbackBase& callback)
    {
        bool isConnected = source->TraceConnectWithoutContext(name, callback);
        NS_ABORT_MSG_UNLESS(isConnected,
                            source->GetInstanceTypeId().GetName()
                                << " has no trace source " << name);
        m_connections.push_back({source, name, callback});
    }

    void Clear()
    {
        for (const auto& connection : m_connections)
        {
            connection.source->TraceDisconnectWithoutContext(connection.name, connection.callback);
        }
        m_connections.clear();
    }

  private:
    struct Connection
    {
        Ptr<Object> source;
        std::string name;
        CallbackBase callback;
    };

    std::vector<Connection> m_connections;
};

} // namespace ns3::hopcast

#endif
