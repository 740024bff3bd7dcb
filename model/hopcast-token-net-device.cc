// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-token-net-device.h"

#include "hopcast-radio-channel.h"

#include "ns3/simulator.h"

#include <boost/container/small_vector.hpp>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(TokenNetDevice);

/** A frame, and the event of its end. */
struct TokenNetDevice::Flight : EventImpl
{
    explicit Flight(Airing frame)
        : airing(std::move(frame))
    {
    }

    void Notify() override
    {
        for (TokenNetDevice* receiver : receivers)
        {
            if (receiver)
            {
                receiver->Receive(airing);
            }
        }
    }

    Airing airing;
    boost::container::small_vector<TokenNetDevice*, 32> receivers; //!< null where it was spoilt
};

TypeId
TokenNetDevice::GetTypeId()
{
    static TypeId type = AddParameters(TypeId("ns3::hopcast::TokenNetDevice")
                                           .SetParent<RadioDevice>()
                                           .SetGroupName("Hopcast")
                                           .AddConstructor<TokenNetDevice>(),
                                       hc_mac_find("token"));
    return type;
}

TokenNetDevice::TokenNetDevice()
    : RadioDevice(hc_mac_find("token"))
{
}

void
TokenNetDevice::SpoilReception(int64_t now)
{
    if (m_receivingUntil > now)
    {
        *m_reception = nullptr;
        m_receivingUntil = now;
    }
}

void
TokenNetDevice::Tune(uint8_t code)
{
    SpoilReception(Now().GetTimeStep());
    RadioDevice::Tune(code);
}

Time
TokenNetDevice::GetBusyUntil() const
{
    return TimeStep(m_busyUntil[GetCode()]);
}

void
TokenNetDevice::Meet(Flight& flight, int64_t now, int64_t end)
{
    int64_t& busyUntil = m_busyUntil[flight.airing.code];
    if (flight.airing.code == GetCode())
    {
        SpoilReception(now);
        if (busyUntil <= now && m_sendingUntil <= now)
        {
            m_reception = &flight.receivers.emplace_back(this);
            m_receivingUntil = end;
        }
    }
    busyUntil = std::max(busyUntil, end);
}

void
TokenNetDevice::Transmit(const Airing& airing)
{
    int64_t now = Now().GetTimeStep();
    SpoilReception(now);
    m_sendingUntil = now + airing.duration.GetTimeStep();
    const std::vector<uint32_t>& near = m_channel->GetNear(m_place);
    auto flight = Create<Flight>(airing);
    flight->receivers.reserve(near.size());
    for (uint32_t place : near)
    {
        static_cast<TokenNetDevice&>(m_channel->GetRadio(place)).Meet(*flight, now, m_sendingUntil);
    }
    if (!flight->receivers.empty())
    {
        Simulator::Schedule(airing.duration, Ptr<EventImpl>(flight));
    }
}

} // namespace ns3::hopcast
