// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-reach.h"

#include "ns3/double.h"
#include "ns3/hopcast-radio-channel.h"
#include "ns3/hopcast-wifi-compat.h"
#include "ns3/interference-helper.h"
#include "ns3/pointer.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

#include <cmath>

namespace ns3::hopcast
{

namespace
{

/** ns-3 has no getter for it, but lets a subclass work out the noise. None is ever made. */
struct NoiseFigure : WifiPhy
{
    struct Helper : InterferenceHelper
    {
        template <typename Power, typename Width>
        using Formula = double (InterferenceHelper::*)(Power, Power, Width, uint8_t) const;

        /** Of 1 W over 20 MHz, with so many streams that antennas gain nothing. */
        template <typename Power, typename Width>
        static double Apply(Formula<Power, Width> formula, const InterferenceHelper& helper)
        {
            return (helper.*formula)(Power{1}, Power{0}, Width{20}, UINT8_MAX);
        }

        static double GetSnr(const InterferenceHelper& helper)
        {
            return Apply(&Helper::CalculateSnr, helper);
        }

        /** After ns-3.35 a PHY holds its helper by a pointer. */
        template <typename Held>
        static double GetSnr(const Ptr<Held>& helper)
        {
            return GetSnr(*helper);
        }
    };

    static double GetDb(const WifiPhy& phy)
    {
        constexpr double THERMAL_NOISE_W = 1.3803e-23 * 290 * 20e6; // as ns-3 has it
        return -10 *
               std::log10(Helper::GetSnr(phy.*&NoiseFigure::m_interference) * THERMAL_NOISE_W);
    }
};

constexpr double WIDEST_SINGLE_CHANNEL_MHZ = 22;
/** hopcast keeps a radio from hearing by a gain below this, while it is off or its interface is. */
constexpr double DEAF_DB = -300;

Ptr<Object>
GetPart(const ObjectBase& object, const std::string& attribute)
{
    PointerValue part;
    object.GetAttributeFailSafe(attribute, part);
    return part.GetObject();
}

double
GetRxGain(const WifiPhy& phy)
{
    return phy.GetRxGain() < DEAF_DB ? 0 : phy.GetRxGain();
}

/** About what a frame needs to be detected and to arrive whole, at a fixed rate or else the lowest.
 */
double
GetNeededDbm(const WifiNetDevice& device, double detectedSnrDb)
{
    constexpr double THERMAL_NOISE_IN_20_MHZ_DBM = -101;
    constexpr double LEAST_SNR_DB = 4;
    constexpr double DB_FOR_A_BIT = 3.6;
    WifiModeValue mode;
    double snr = LEAST_SNR_DB;
    if (device.GetRemoteStationManager()->GetAttributeFailSafe("DataMode", mode) &&
        mode.Get().GetModulationClass() > WIFI_MOD_CLASS_HR_DSSS)
    {
        snr += DB_FOR_A_BIT * (std::log2(mode.Get().GetConstellationSize()) - 1);
    }
    double width = std::min<double>(device.GetPhy()->GetChannelWidth(), 20);
    return THERMAL_NOISE_IN_20_MHZ_DBM + 10 * std::log10(width / 20) +
           NoiseFigure::GetDb(*device.GetPhy()) + std::max(snr, detectedSnrDb);
}

/** That of the power level at which its frames go. */
double
GetTxPower(const WifiNetDevice& device)
{
    UintegerValue levels(1);
    UintegerValue level(0);
    const WifiPhy& phy = *device.GetPhy();
    phy.GetAttributeFailSafe("TxPowerLevels", levels);
    device.GetRemoteStationManager()->GetAttributeFailSafe("DefaultTxPowerLevel", level);
    double share = levels.Get() > 1 ? static_cast<double>(level.Get()) / (levels.Get() - 1.0) : 0;
    return phy.GetTxPowerStart() + share * (phy.GetTxPowerEnd() - phy.GetTxPowerStart());
}

std::string
FindDoubtOfSender(const WifiNetDevice& device)
{
    Ptr<WifiPhy> phy = device.GetPhy();
    auto spectrum = DynamicCast<SpectrumWifiPhy>(phy);
    if (spectrum && GetAntenna(*spectrum, 0) &&
        !IsOfType(*GetAntenna(*spectrum, 0), "ns3::IsotropicAntennaModel"))
    {
        return "an antenna does not radiate equally in all directions";
    }
    TypeId manager = device.GetRemoteStationManager()->GetInstanceTypeId();
    if (phy->GetTxPowerStart() != phy->GetTxPowerEnd() &&
        manager.LookupTraceSourceByName("PowerChange"))
    {
        return manager.GetName() + " chooses a power for each frame";
    }
    return "";
}

std::shared_ptr<const PathLoss>
ReadLoss(Ptr<Channel> channel)
{
    auto chain = DynamicCast<PropagationLossModel>(GetPart(*channel, "PropagationLossModel"));
    auto loss = std::make_shared<PathLoss>(chain);
    auto spectrum = DynamicCast<SpectrumChannel>(channel);
    if (!chain || (spectrum && spectrum->GetSpectrumPropagationLossModel()))
    {
        loss->doubt = "the channel's loss is not that of a PropagationLossModel";
    }
    return loss;
}

} // namespace

RadioReach::RadioReach(Ptr<NetDevice> device, Losses& losses)
{
    std::shared_ptr<const PathLoss>& loss = losses[PeekPointer(device->GetChannel())];
    if (auto channel = DynamicCast<RadioChannel>(device->GetChannel()))
    {
        ReadOwn(*channel, loss);
    }
    else if (auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        ReadWifi(*wifi, loss);
    }
    else
    {
        m_doubt = device->GetInstanceTypeId().GetName() + " is no radio";
    }
    m_loss = loss;
}

void
RadioReach::ReadOwn(const RadioChannel& channel, std::shared_ptr<const PathLoss>& loss)
{
    if (!loss)
    {
        loss = std::make_shared<PathLoss>(channel.DescribeLoss(), channel.AddsRayleighFading());
    }
    m_doubt = loss->doubt;
    m_sendingDbm = channel.GetSendingDbm();
    m_faintestDbm = channel.GetReceivedDbm();
}

void
RadioReach::ReadWifi(const WifiNetDevice& device, std::shared_ptr<const PathLoss>& loss)
{
    Ptr<WifiPhy> phy = device.GetPhy();
    m_phy = phy;
    m_settings = ReadSettings();
    DoubleValue detected(-INFINITY);
    DoubleValue detectedSnr(-INFINITY);
    if (Ptr<Object> detection = GetPart(*phy, "PreambleDetectionModel"))
    {
        detection->GetAttributeFailSafe("MinimumRssi", detected);
        detection->GetAttributeFailSafe("Threshold", detectedSnr);
    }
    double threshold = std::max<double>(detected.Get(), phy->GetRxSensitivity());
    m_sendingDbm = GetTxPower(device) + phy->GetTxGain();
    m_faintestDbm = threshold - GetRxGain(*phy);
    loss = loss ? loss : ReadLoss(device.GetChannel());
    m_doubt = loss->doubt;
    if (!m_doubt.empty() || loss->isAllOrNothing)
    {
        return;
    }
    m_doubt = FindDoubtOfSender(device);
    if (phy->GetChannelWidth() > WIDEST_SINGLE_CHANNEL_MHZ)
    {
        m_doubt = "frames that fill a channel of over 20 MHz reach less far than broadcasts";
    }
    else if (threshold < GetNeededDbm(device, detectedSnr.Get()))
    {
        m_doubt = "noise, and no threshold of the PHY, limits the range at this rate";
    }
}

RadioReach::Settings
RadioReach::ReadSettings() const
{
    const auto& phy = static_cast<const WifiPhy&>(*m_phy);
    return {phy.GetTxPowerStart(),
            phy.GetTxGain(),
            GetRxGain(phy),
            phy.GetRxSensitivity(),
            static_cast<double>(phy.GetFrequency())};
}

bool
RadioReach::CanChange() const
{
    return static_cast<bool>(m_phy);
}

bool
RadioReach::HasChanged() const
{
    return m_phy && ReadSettings() != m_settings;
}

const std::string&
RadioReach::GetDoubt() const
{
    return m_doubt;
}

const PathLoss&
RadioReach::GetLoss() const
{
    return *m_loss;
}

double
RadioReach::GetBestChanceOfBoth(double metres) const
{
    constexpr double ALOFT_M = 1e6;
    double chance = m_loss->GetBestChance(m_sendingDbm,
                                          m_faintestDbm,
                                          {LinkEnd::NO_NODE, {0, 0, ALOFT_M}, nullptr},
                                          {LinkEnd::NO_NODE, {metres, 0, ALOFT_M}, nullptr});
    return m_loss->GetChanceOfBoth(chance, chance);
}

bool
RadioReach::IsLike(const RadioReach& other) const
{
    return m_loss == other.m_loss && m_sendingDbm == other.m_sendingDbm &&
           m_faintestDbm == other.m_faintestDbm;
}

void
RadioReach::Outdo(const RadioReach& other)
{
    m_sendingDbm = std::max(m_sendingDbm, other.m_sendingDbm);
    m_faintestDbm = std::min(m_faintestDbm, other.m_faintestDbm);
}

} // namespace ns3::hopcast
