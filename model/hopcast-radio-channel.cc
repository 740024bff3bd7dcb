// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-channel.h"

#include "hopcast-radio-device.h"

#include "ns3/double.h"

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(RadioChannel);

TypeId
RadioChannel::GetTypeId()
{
    static TypeId type = TypeId("ns3::hopcast::RadioChannel")
                             .SetParent<Channel>()
                             .SetGroupName("Hopcast")
                             .AddConstructor<RadioChannel>()
                             .AddAttribute("Range",
                                           "How far a frame reaches (m)",
                                           TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                                           DoubleValue(250),
                                           MakeDoubleAccessor(&RadioChannel::m_range),
                                           MakeDoubleChecker<double>(1e-9));
    return type;
}

RadioChannel::RadioChannel() = default;
RadioChannel::~RadioChannel() = default;

uint32_t
RadioChannel::Add(Ptr<RadioDevice> device)
{
    m_devices.push_back(device);
    m_proximity.reset();
    return m_devices.size() - 1;
}

// Not before the first frame, so that a script may give the nodes their movement after their
// radios.
const std::vector<uint32_t>&
RadioChannel::GetNear(uint32_t place)
{
    if (!m_proximity)
    {
        m_proximity = std::make_unique<Proximity>(m_range);
        for (const auto& device : m_devices)
        {
            auto mobility = device->GetNode()->GetObject<MobilityModel>();
            NS_ABORT_MSG_UNLESS(mobility,
                                "Node " << device->GetNode()->GetId() << " has no mobility model.");
            m_proximity->Add(mobility);
        }
    }
    return m_proximity->GetNear(place);
}

RadioDevice&
RadioChannel::GetRadio(uint32_t place) const
{
    return *m_devices[place];
}

std::size_t
RadioChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
RadioChannel::GetDevice(std::size_t place) const
{
    return m_devices.at(place);
}

void
RadioChannel::DoDispose()
{
    m_proximity.reset();
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::hopcast
