// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wifi-queues.h"

#include "ns3/wifi-phy.h"

namespace ns3::hopcast
{

WifiQueues::WifiQueues(const WifiNetDevice& device)
    : m_device(device)
{
    auto mac = DynamicCast<Mac>(device.GetMac());
    for (AcIndex category :
         mac->GetQosSupported() ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        Queue& queue = m_queues.emplace_back(Queue{PeekPointer(mac->GetTxopQueue(category)), {}});
        auto note = [&frames = queue.frames](Ptr<const Mpdu> mpdu) {
            while (!frames.empty() && !frames.front()->IsQueued())
            {
                frames.pop_front();
            }
            frames.push_back(mpdu);
        };
        queue.own->TraceConnectWithoutContext("Enqueue", ToCallback(note));
    }
}

uint32_t
WifiQueues::GetLength() const
{
    uint32_t length = 0;
    for (const Queue& queue : m_queues)
    {
        length += queue.own->GetNPackets();
    }
    return length;
}

// A failure has just ended an exchange. If the next has begun already, the MAC holds its frames.
std::vector<Ptr<const Packet>>
WifiQueues::TakeOut(Mac48Address receiver)
{
    std::vector<Ptr<const Packet>> bodies;
    if (m_device.GetPhy()->IsStateTx())
    {
        return bodies;
    }
    for (const Queue& queue : m_queues)
    {
        for (const Ptr<const Mpdu>& mpdu : std::deque(queue.frames)) // to which a removal may add
        {
            const WifiMacHeader& header = mpdu->GetHeader();
            if (mpdu->IsQueued() && header.GetAddr1() == receiver && header.HasData() &&
                !header.IsRetry() && !mpdu->IsInFlight() && !IsFragment(header))
            {
                std::vector<Ptr<const Packet>> own = GetBodies(mpdu);
                bodies.insert(bodies.end(), own.begin(), own.end());
                RemoveFrame(*queue.own, mpdu, 0);
            }
        }
    }
    return bodies;
}

} // namespace ns3::hopcast
