// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-helper.h"

#include "hopcast-radio-pcap.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-fast-net-device.h"
#include "ns3/hopcast-require.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-token-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3::hopcast
{

namespace
{

constexpr double MEGA = 1e6;

std::string
DescribeRatesOfBAndG()
{
    return WifiProfile::Get("b").DescribeRates() + ", and " + WifiProfile::Get("g").DescribeRates();
}

/** The standard may be yet to come, so a rate of any will do for now. */
double
CheckRate(double megabits, const std::optional<std::string>& standard)
{
    const std::vector<WifiProfile>& all = WifiProfile::GetAll();
    auto hasIt = [megabits](const WifiProfile& profile) { return profile.FindRate(megabits); };
    require::That(std::any_of(all.begin(), all.end(), hasIt),
                  standard ? WifiProfile::Get(*standard).DescribeRates() : DescribeRatesOfBAndG());
    return megabits;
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
    m_model = require::OneOf(GetModels(), model, "radio");
}

void
RadioHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_attributes.emplace_back(name, value.Copy());
}

void
RadioHelper::SetStandard(const std::string& standard)
{
    m_standard = WifiProfile::Get(standard).name;
}

std::string
RadioHelper::GetStandard() const
{
    return m_standard.value_or(m_dataRate && IsOfdm(*m_dataRate * MEGA) ? "g" : "b");
}

const WifiProfile&
RadioHelper::GetProfile() const
{
    return WifiProfile::Get(GetStandard());
}

void
RadioHelper::SetPropagation(const std::string& model)
{
    m_propagation.model = require::OneOf(Propagation::GetModels(), model, "propagation");
}

void
RadioHelper::SetLossExponent(double exponent)
{
    require::That(exponent >= 1, "the loss exponent must be at least 1");
    m_propagation.lossExponent = exponent;
}

void
RadioHelper::SetRange(double metres)
{
    require::That(metres > 0, "the range must be above 0 m");
    m_propagation.range = metres;
    m_propagation.sendingDbm.reset();
}

double
RadioHelper::GetRange() const
{
    return m_propagation.sendingDbm ? m_propagation.GetRange(GetProfile(), GetData())
                                    : m_propagation.range;
}

void
RadioHelper::SetTxPower(double dbm)
{
    require::That(std::isfinite(dbm), "the power must be a number of dBm");
    m_propagation.sendingDbm = dbm;
}

double
RadioHelper::GetTxPower() const
{
    return m_propagation.GetMeanBudget(GetProfile(), GetData()).sendingDbm;
}

void
RadioHelper::SetSenseRange(double metres)
{
    m_propagation.senseRange = metres;
}

void
RadioHelper::SetFading(const std::string& fading)
{
    m_propagation.fading = require::OneOf(Propagation::GetFadings(), fading, "fading");
}

void
RadioHelper::SetNakagamiM(double m)
{
    require::That(m >= 0.5, "Nakagami's m must be at least 0.5");
    m_propagation.nakagamiM = m;
}

void
RadioHelper::SetShadowingDeviation(double decibels)
{
    require::That(decibels >= 0, "the deviation of shadowing must not be negative");
    m_propagation.shadowingDb = decibels;
}

void
RadioHelper::SetShadowingDistance(double metres)
{
    constexpr double SHORTEST_M = 1e-3;
    require::That(metres == 0 || metres >= SHORTEST_M,
                  "shadowingDistance must be 0, or at least 0.001 m");
    m_propagation.shadowingDistance = metres;
}

void
RadioHelper::SetBuildings(const BuildingFile& buildings)
{
    m_propagation.buildings = buildings;
}

void
RadioHelper::SetLinks(const LinkFile& links)
{
    m_propagation.links = links;
}

void
RadioHelper::SetDataRate(double megabitsPerSecond)
{
    m_dataRate = CheckRate(megabitsPerSecond, m_standard);
}

const WifiRate&
RadioHelper::GetData() const
{
    const WifiProfile& profile = GetProfile();
    const WifiRate* rate = profile.FindRate(m_dataRate.value_or(profile.usualRate));
    require::That(rate,
                  m_standard ? profile.DescribeRates()
                             : DescribeRatesOfBAndG() + "; for another rate, give its standard");
    return *rate;
}

double
RadioHelper::GetDataRate() const
{
    return GetData().megabits;
}

void
RadioHelper::SetBroadcastRate(double megabitsPerSecond)
{
    m_broadcastRate = CheckRate(megabitsPerSecond, m_standard);
}

const WifiRate&
RadioHelper::GetBroadcast() const
{
    const WifiProfile& profile = WifiProfile::Get(GetProfile().broadcastsAs);
    double usual = &profile == &GetProfile() ? GetDataRate() : profile.usualRate;
    const WifiRate* rate = profile.FindRate(m_broadcastRate.value_or(usual));
    require::That(rate,
                  m_standard
                      ? "broadcasts go as in 802.11" + profile.name + ", and " +
                            profile.DescribeRates()
                      : "dataRate and broadcastRate must both be 802.11b's, or both 802.11g's");
    return *rate;
}

double
RadioHelper::GetBroadcastRate() const
{
    return GetBroadcast().megabits;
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
RadioHelper::Check() const
{
    const WifiRate& broadcast = GetBroadcast();
    require::That(m_propagation.senseRange.value_or(GetRange()) >= GetRange(),
                  "senseRange must not be below the range");
    require::That(
        m_propagation.model == "range" || broadcast.sensitivityDbm <= GetData().sensitivityDbm,
        "with a loss model, broadcasts must not need more power than data; lower broadcastRate");
    Propagation apartFromLinks = m_propagation;
    apartFromLinks.links.reset();
    require::That(!m_propagation.links || apartFromLinks.IsFlat(),
                  "a table of links says all about who hears whom; give no propagation, "
                  "senseRange, fading or buildings with it");
    if (m_model != "wifi")
    {
        CheckOwnModel();
    }
}

NetDeviceContainer
RadioHelper::Install(const NodeContainer& nodes) const
{
    Check();
    return m_model == "wifi" ? InstallWifi(nodes) : InstallOwn(nodes);
}

void
RadioHelper::CheckOwnModel() const
{
    std::string standard = GetStandard();
    if (m_model == "fast")
    {
        require::That(GetProfile().broadcastsAs == standard,
                      "the fast radio does not model 802.11" + standard + "; allowed: b g a p");
        return;
    }
    require::That(!m_propagation.links && !m_propagation.buildings,
                  "the token radio takes no table of links and no buildings; allowed: wifi fast");
    require::That(m_propagation.model == "range" && (standard == "b" || standard == "g"),
                  "the token radio has no standard or loss model");
    require::That(m_propagation.IsFlat() && !m_hasRtsCts && GetBroadcastRate() == GetDataRate(),
                  "the token radio has no senseRange, fading, rtsCts or broadcastRate of its own");
}

NetDeviceContainer
RadioHelper::InstallOwn(const NodeContainer& nodes) const
{
    ObjectFactory factory(GetDeviceType(m_model)->GetName());
    if (m_dataRate || m_standard)
    {
        factory.Set("BitRate", DoubleValue(GetDataRate() * MEGA));
    }
    if (GetBroadcastRate() != GetDataRate())
    {
        factory.Set("BroadcastRate", DoubleValue(GetBroadcastRate() * MEGA));
    }
    if (m_standard == "a" || m_standard == "p")
    {
        factory.Set("Standard", StringValue(*m_standard));
    }
    if (m_hasRtsCts)
    {
        factory.Set("RtsCts", BooleanValue(true));
    }
    for (const auto& [name, value] : m_attributes)
    {
        factory.Set(name, *value);
    }
    const std::string& fading = m_propagation.fading;
    auto channel = CreateObjectWithAttributes<RadioChannel>(
        "Range",
        DoubleValue(GetRange()),
        "SenseRange",
        DoubleValue(m_propagation.senseRange.value_or(GetRange())),
        "RayleighFading",
        BooleanValue(fading == "rayleigh"));
    if (m_propagation.model != "range" || (fading != "none" && fading != "rayleigh") ||
        m_propagation.links || m_propagation.buildings)
    {
        channel->SetBudget(m_propagation.GetBudget(GetProfile(), GetData(), nodes));
    }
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

} // namespace ns3::hopcast
