// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-wifi-stand-in.h"

#include "ns3/hopcast-wifi-compat.h"
#include "ns3/llc-snap-header.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"
#include "ns3/wifi-net-device.h"

#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** A trace source that would never fire. A protocol that relies on it must not run. */
class AbsentSource : public TraceSourceAccessor
{
  public:
    explicit AbsentSource(std::string name)
        : m_name(std::move(name))
    {
    }

    bool ConnectWithoutContext(ObjectBase*, const CallbackBase&) const override
    {
        throw std::invalid_argument("something listens to WifiMac's trace source " + m_name +
                                    ", which only the radio wifi has");
    }

    // By a path, as NetAnim tries for every kind of device. Config::Connect reports the failure.
    bool Connect(ObjectBase*, std::string, const CallbackBase&) const override
    {
        return false;
    }

    bool DisconnectWithoutContext(ObjectBase*, const CallbackBase&) const override
    {
        return false;
    }

    bool Disconnect(ObjectBase*, std::string, const CallbackBase&) const override
    {
        return false;
    }

  private:
    std::string m_name;
};

/** Its TypeId is not below WifiMac's, so that it can have a DroppedMpdu of its own. */
class StandInMac : public AdhocWifiMac
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type =
            AddAbsentSources(TypeId("ns3::hopcast::StandInMac")
                                 .SetParent<Object>()
                                 .SetGroupName("Hopcast")
                                 .HideFromDocumentation()
                                 .AddTraceSource("DroppedMpdu",
                                                 "The radio has given up on a frame",
                                                 MakeTraceSourceAccessor(&StandInMac::m_dropTrace),
                                                 "ns3::WifiMac::DroppedMpduCallback"));
        return type;
    }

    void Report(Mac48Address to, Ptr<const Packet> payload, uint16_t protocol, bool hasFailed)
    {
        if (m_dropTrace.IsEmpty())
        {
            return;
        }
        Ptr<Packet> body = payload ? payload->Copy() : Create<Packet>();
        LlcSnapHeader llc;
        llc.SetType(protocol);
        body->AddHeader(llc);
        WifiMacHeader header(WIFI_MAC_DATA);
        header.SetAddr1(to);
        m_dropTrace(hasFailed ? WIFI_MAC_DROP_REACHED_RETRY_LIMIT : WIFI_MAC_DROP_EXPIRED_LIFETIME,
                    Create<Mpdu>(body, header));
    }

  private:
    static TypeId AddAbsentSources(TypeId own)
    {
        for (TypeId type = AdhocWifiMac::GetTypeId(); type != Object::GetTypeId();
             type = type.GetParent())
        {
            for (size_t i = 0; i < type.GetTraceSourceN(); i++)
            {
                TypeId::TraceSourceInformation source = type.GetTraceSource(i);
                if (source.name != "DroppedMpdu")
                {
                    own.AddTraceSource(source.name,
                                       source.help,
                                       Create<AbsentSource>(source.name),
                                       source.callback);
                }
            }
        }
        return own;
    }

    // The real MAC would set up its queues in these two.
    void NotifyConstructionCompleted() override
    {
    }

    void DoInitialize() override
    {
    }

    TracedCallback<WifiMacDropReason, Ptr<const Mpdu>> m_dropTrace;
};

/** An attribute that leads to no object. */
class AbsentPart : public AttributeAccessor
{
  public:
    bool Set(ObjectBase*, const AttributeValue&) const override
    {
        return false;
    }

    bool Get(const ObjectBase*, AttributeValue&) const override
    {
        return true;
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return false;
    }
};

/** It has a MAC alone. ns-3's own getters would crash a path of Config that leads to its PHY. */
class StandInDevice : public WifiNetDevice
{
  public:
    // A type cannot repeat an attribute of its parent, so it gets that parent last.
    static TypeId GetTypeId()
    {
        static TypeId type = AddAbsentParts(TypeId("ns3::hopcast::StandInDevice")
                                                .SetParent<Object>()
                                                .SetGroupName("Hopcast")
                                                .HideFromDocumentation())
                                 .SetParent<WifiNetDevice>();
        return type;
    }

  private:
    static TypeId AddAbsentParts(TypeId own)
    {
        TypeId real = WifiNetDevice::GetTypeId();
        for (size_t i = 0; i < real.GetAttributeN(); i++)
        {
            TypeId::AttributeInformation part = real.GetAttribute(i);
            const AttributeChecker* checker = PeekPointer(part.checker);
            if (part.name != "Mac" && (dynamic_cast<const PointerChecker*>(checker) ||
                                       dynamic_cast<const ObjectPtrContainerChecker*>(checker)))
            {
                own.AddAttribute(part.name,
                                 part.help,
                                 TypeId::ATTR_GET,
                                 *part.initialValue,
                                 Create<AbsentPart>(),
                                 part.checker);
            }
        }
        return own;
    }
};

} // namespace

WifiDropReporter
AddWifiStandIn(NetDevice& radio)
{
    auto mac = CreateObject<StandInMac>();
    auto device = CreateObject<StandInDevice>();
    device->SetMac(mac);
    radio.AggregateObject(device);
    return [mac](auto... arguments) { mac->Report(arguments...); };
}

} // namespace ns3::hopcast
