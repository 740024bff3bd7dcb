// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-helper.h"

#include "hopcast-radio-pcap.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-fast-net-device.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-token-net-device.h"
#include "ns3/hopcast-wifi-rates.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <boost/algorithm/string/join.hpp>
#include <cmath>
#include <stdexcept>

namespace ns3::hopcast
{

namespace
{

/** The power at the edge of the range: so far above the noise that every rate can be decoded. */
constexpr double EDGE_DBM = -60;
constexpr double SENDING_DBM = 16;
constexpr double LOSS_EXPONENT = 4;
constexpr double MEGA = 1e6;
constexpr double DEFAULT_RATE = 2 * MEGA;

double
ToWifiRate(double megabitsPerSecond)
{
    if (!GetWifiMode(megabitsPerSecond * MEGA))
    {
        throw std::invalid_argument("802.11b has the rates 1, 2, 5.5 and 11 Mb/s, and 802.11g has "
                                    "6, 9, 12, 18, 24, 36, 48 and 54");
    }
    return megabitsPerSecond * MEGA;
}

StringValue
ToMode(double rate)
{
    return {GetWifiMode(rate).value()};
}

/** The loss from one distance to another. */
double
GetLossDb(double from, double to)
{
    return 10 * LOSS_EXPONENT * std::log10(to / from);
}

} // namespace

const std::vector<std::string>&
RadioHelper::GetModels()
{
    static const std::vector<std::string> models{"wifi", "fast", "token"};
    return models;
}

std::optional<TypeId>
RadioHelper::GetDeviceType(const std::string& model)
{
    if (model == "fast")
    {
        return FastNetDevice::GetTypeId();
    }
    return model == "token" ? std::optional(TokenNetDevice::GetTypeId()) : std::nullopt;
}

void
RadioHelper::SetModel(const std::string& model)
{
    if (model != "wifi" && !GetDeviceType(model))
    {
        throw std::invalid_argument("no radio '" + model +
                                    "'; allowed: " + boost::join(GetModels(), " "));
    }
    m_model = model;
}

void
RadioHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_attributes.emplace_back(name, value.Copy());
}

void
RadioHelper::SetRange(double metres)
{
    if (!(metres > 0))
    {
        throw std::invalid_argument("the range must be above 0 m");
    }
    m_range = metres;
}

double
RadioHelper::GetRange() const
{
    return m_range;
}

void
RadioHelper::SetSenseRange(double metres)
{
    m_senseRange = metres;
}

void
RadioHelper::SetRayleighFading(bool isOn)
{
    m_fades = isOn;
}

void
RadioHelper::SetDataRate(double megabitsPerSecond)
{
    m_dataRate = ToWifiRate(megabitsPerSecond);
}

void
RadioHelper::SetBroadcastRate(double megabitsPerSecond)
{
    m_broadcastRate = ToWifiRate(megabitsPerSecond);
}

void
RadioHelper::SetRtsCts(bool isOn)
{
    m_hasRtsCts = isOn;
}

void
RadioHelper::EnablePcap(const std::string& prefix)
{
    m_pcapPrefix = prefix;
}

void
RadioHelper::SetUpChannel(YansWifiPhyHelper& phy) const
{
    double senseRange = m_senseRange.value_or(m_range);
    YansWifiChannelHelper helper;
    helper.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    if (senseRange == m_range && !m_fades)
    {
        helper.AddPropagationLoss("ns3::RangePropagationLossModel",
                                  "MaxRange",
                                  DoubleValue(m_range));
        phy.SetChannel(helper.Create());
        return;
    }
    double nearby = m_range / 100; // power rises no further within this distance
    helper.AddPropagationLoss("ns3::LogDistancePropagationLossModel",
                              "Exponent",
                              DoubleValue(LOSS_EXPONENT),
                              "ReferenceDistance",
                              DoubleValue(nearby),
                              "ReferenceLoss",
                              DoubleValue(SENDING_DBM - EDGE_DBM - GetLossDb(nearby, m_range)));
    if (m_fades)
    {
        DoubleValue rayleigh(1);
        helper.AddPropagationLoss("ns3::NakagamiPropagationLossModel",
                                  "m0",
                                  rayleigh,
                                  "m1",
                                  rayleigh,
                                  "m2",
                                  rayleigh);
    }
    Ptr<YansWifiChannel> channel = helper.Create();
    channel->AssignStreams(streams::OfNode(streams::CHANNEL, channel->GetId()));
    phy.SetChannel(channel);

    // ns-3 raises the sensitivity for 802.11b's wider channel, by less than this.
    constexpr double WIDTH_MARGIN_DB = 0.5;
    double senseDbm = EDGE_DBM - GetLossDb(m_range, senseRange);
    phy.Set("TxPowerStart", DoubleValue(SENDING_DBM));
    phy.Set("TxPowerEnd", DoubleValue(SENDING_DBM));
    phy.Set("RxSensitivity", DoubleValue(senseDbm - WIDTH_MARGIN_DB));
    if (TypeId::AttributeInformation since337;
        WifiPhy::GetTypeId().LookupAttributeByName("CcaSensitivity", &since337))
    {
        phy.Set("CcaSensitivity", DoubleValue(senseDbm));
    }
    phy.Set("CcaEdThreshold", DoubleValue(senseDbm));
    phy.SetPreambleDetectionModel("ns3::ThresholdPreambleDetectionModel",
                                  "MinimumRssi",
                                  DoubleValue(EDGE_DBM));
}

NetDeviceContainer
RadioHelper::Install(const NodeContainer& nodes) const
{
    if (!(m_senseRange.value_or(m_range) >= m_range))
    {
        throw std::invalid_argument("senseRange must not be below the range");
    }
    if (m_broadcastRate && !AreOfOneStandard(m_dataRate.value_or(DEFAULT_RATE), *m_broadcastRate))
    {
        throw std::invalid_argument(
            "dataRate and broadcastRate must both be 802.11b's, or both 802.11g's");
    }
    return m_model == "wifi" ? InstallWifi(nodes) : InstallOwn(nodes);
}

NetDeviceContainer
RadioHelper::InstallOwn(const NodeContainer& nodes) const
{
    bool hasOwnBroadcastRate =
        m_broadcastRate && *m_broadcastRate != m_dataRate.value_or(DEFAULT_RATE);
    if (m_model == "token" && (m_senseRange.value_or(m_range) != m_range || m_fades ||
                               m_hasRtsCts || hasOwnBroadcastRate))
    {
        throw std::invalid_argument(
            "the token radio has no senseRange, fading, rtsCts or broadcastRate of its own");
    }
    ObjectFactory factory(GetDeviceType(m_model)->GetName());
    if (m_dataRate)
    {
        factory.Set("BitRate", DoubleValue(*m_dataRate));
    }
    if (hasOwnBroadcastRate)
    {
        factory.Set("BroadcastRate", DoubleValue(*m_broadcastRate));
    }
    if (m_hasRtsCts)
    {
        factory.Set("RtsCts", BooleanValue(true));
    }
    for (const auto& [name, value] : m_attributes)
    {
        factory.Set(name, *value);
    }
    auto channel =
        CreateObjectWithAttributes<RadioChannel>("Range",
                                                 DoubleValue(m_range),
                                                 "SenseRange",
                                                 DoubleValue(m_senseRange.value_or(m_range)),
                                                 "RayleighFading",
                                                 BooleanValue(m_fades));
    channel->AssignStreams(streams::OfNode(streams::CHANNEL, channel->GetId()));
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto device = factory.Create<RadioDevice>();
        device->Attach(channel);
        device->AssignStreams(streams::OfNode(streams::RADIO, (*node)->GetId()));
        (*node)->AddDevice(device);
        devices.Add(device);
        if (!m_pcapPrefix.empty())
        {
            EnableRadioPcap(m_pcapPrefix, device);
        }
    }
    return devices;
}

NetDeviceContainer
RadioHelper::InstallWifi(const NodeContainer& nodes) const
{
    if (!m_attributes.empty())
    {
        throw std::invalid_argument(
            "Set is for hopcast's own radios; WiFi takes Config::SetDefault");
    }
    double dataRate = m_dataRate.value_or(DEFAULT_RATE);
    bool isOfdm = IsOfdm(dataRate);
    YansWifiPhyHelper phy;
    SetUpChannel(phy);

    constexpr uint32_t ABOVE_EVERY_FRAME = 65535;
    WifiHelper wifi;
    wifi.SetStandard(isOfdm ? WIFI_STANDARD_80211g : WIFI_STANDARD_80211b);
    wifi.SetRemoteStationManager("ns3::hopcast::RateManager",
                                 "DataMode",
                                 ToMode(dataRate),
                                 "NonUnicastMode",
                                 ToMode(m_broadcastRate.value_or(dataRate)),
                                 "ControlMode",
                                 ToMode((isOfdm ? 6 : 1) * MEGA),
                                 "RtsCtsThreshold",
                                 UintegerValue(m_hasRtsCts ? 0 : ABOVE_EVERY_FRAME));
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");

    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        wifi.AssignStreams(*device, streams::OfNode(streams::RADIO, (*device)->GetNode()->GetId()));
    }
    if (!m_pcapPrefix.empty())
    {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(m_pcapPrefix, devices);
    }
    return devices;
}

} // namespace ns3::hopcast
