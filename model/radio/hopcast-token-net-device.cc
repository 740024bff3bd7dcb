// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-token-net-device.h"

#include "hopcast-radio-channel.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(TokenNetDevice);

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
TokenNetDevice::SpoilReception(hc_time now)
{
    if (m_receivingUntil > now)
    {
        CountReceiving(now - m_receivingUntil); // it had counted the whole frame
        *m_reception = nullptr;
        m_receivingUntil = now;
    }
}

void
TokenNetDevice::NoteSwitched(hc_time now)
{
    SpoilReception(now);
}

void
TokenNetDevice::Tune(uint8_t code)
{
    SpoilReception(GetNow());
    RadioDevice::Tune(code);
}

hc_time
TokenNetDevice::GetBusyUntil() const
{
    return m_busyUntil[GetCode()];
}

void
TokenNetDevice::BeginFrame(hc_time now, hc_time end)
{
    SpoilReception(now);
    const auto& arrivals = Spread();
    m_receivers.clear();
    m_receivers.reserve(arrivals.size());
    for (const RadioChannel::Arrival& arrival : arrivals)
    {
        auto& other = static_cast<TokenNetDevice&>(*arrival.radio);
        hc_time& busyUntil = other.m_busyUntil[GetCode()];
        if (other.GetCode() == GetCode())
        {
            other.SpoilReception(now);
            if (busyUntil <= now && !other.IsSending(now) && other.IsRunning())
            {
                other.m_reception = &m_receivers.emplace_back(&other);
                other.m_receivingUntil = end;
                other.m_receivedPower = arrival.power;
                other.CountReceiving(end - now);
            }
        }
        busyUntil = std::max(busyUntil, end);
    }
}

void
TokenNetDevice::EndFrame(hc_time now)
{
    for (TokenNetDevice* receiver : m_receivers)
    {
        if (receiver)
        {
            receiver->Receive(now, this, receiver->m_receivedPower);
        }
    }
}

} // namespace ns3::hopcast
