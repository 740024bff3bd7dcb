// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_MISBEHAVIOUR_H
#define HOPCAST_MISBEHAVIOUR_H

#include "ns3/hopcast-gate.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

namespace ns3::hopcast
{

/**
 * How a node breaks the rules. It is aggregated to the node, and stands between its IP and its
 * radio, so the node's routing protocol runs unchanged. By itself it only drops others' data.
 */
class Misbehaviour : public Object
{
  public:
    struct Conduct
    {
        std::string kind;
        Time start;
        Time burst;
        Time burstPeriod; //!< 0 for no pauses
        double dropShare;
        bool stripsQueries; //!< its protocol floods data to find routes
        /** Whether a packet or first fragment is a routing protocol's message. */
        std::function<bool(const Frame&)> isMessage;
        std::function<bool()> isRadioOn;
    };

    static TypeId GetTypeId();

    /** Takes its place on the node, before the run. */
    void Install(Ptr<Ipv4Interface> interface, Conduct conduct, Ptr<UniformRandomVariable> random);

    const Conduct& GetConduct() const
    {
        return m_conduct;
    }

    /** False before its start, and between its bursts. */
    bool IsActive() const
    {
        return m_isActive;
    }

    /** It keeps the medium busy with what is no packet. */
    virtual bool IsJamming() const;

  protected:
    /** Each burst begins and ends with this. */
    virtual void Switch(bool isOn);
    /** While it is active: what its IP sends, and what its radio hears. */
    virtual void Send(const Frame& frame);
    virtual void Hear(const Frame& frame, Mac48Address sender, bool isOverheard);
    /** Whether the packet at hand is one of those of which it drops its share. */
    virtual bool MayDrop() const;
    void DoDispose() override;

    /** As under DSR, and not as the packet is to leave. */
    bool DropsOnArrival() const
    {
        return m_dropsOnArrival;
    }

    bool IsOthersData(const Frame& frame);
    /** The frame's packet is lost. */
    void Drop(const Frame& frame) const;
    /** Sends a query that a data packet carries, with that TTL and without the data. */
    void SendBareQuery(const hc_packet& query) const;

    Conduct m_conduct;
    Ptr<Gate> m_gate;
    Ptr<UniformRandomVariable> m_random;
    TracedCallback<Ptr<const Packet>> m_tunnelTrace;

  private:
    void SwitchAndPlan(bool isOn);
    /** Reports the drop too. */
    bool DropsByChance(const Frame& frame);
    void NoteFrame(Ptr<NetDevice>,
                   Ptr<const Packet> packet,
                   uint16_t,
                   const Address& from,
                   const Address& to,
                   NetDevice::PacketType type);

    bool m_isActive{false};
    bool m_dropsOnArrival{false};
    bool m_dropsDatagram{false};       //!< whose fragments are being sent
    std::optional<uint64_t> m_message; //!< the UID of the last, for its later fragments
    TracedCallback<Ptr<const Packet>> m_dropTrace;
};

} // namespace ns3::hopcast

#endif
