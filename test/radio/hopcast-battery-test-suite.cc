// SPDX-License-Identifier: GPL-2.0-only
/* Batteries in anyone's script, with stock applications and ns-3's energy sources. */
#include "../common/hopcast-test-network.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/hopcast-battery-helper.h"
#include "ns3/hopcast-radio-switch.h"
#include "ns3/rv-battery-model-helper.h"
#include "ns3/wifi-radio-energy-model-helper.h"

namespace ns3::hopcast::test
{

namespace
{

constexpr double IDLE_W = 0.83;

stock::EnergySourceContainer
MakeSources(const NodeContainer& nodes, double joules, double lowShare)
{
    BasicEnergySourceHelper helper;
    helper.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(joules));
    helper.Set("BasicEnergyLowBatteryThreshold", DoubleValue(lowShare));
    return helper.Install(nodes);
}

double
GetDeath(Ptr<Node> node)
{
    return node->GetObject<Battery>()->GetDeath().value_or(Time()).GetSeconds();
}

bool
IsRefused(const std::function<void()>& step)
try
{
    step();
    return false;
}

catch (const std::invalid_argument&)
{
    return true;
}

class BatteryStory : public Story<BatteryStory>
{
  public:
    using Story::Story;

    // The measurement counts the same frames by itself.
    void ABusySourceLastsAsLongAsThePowersGive()
    {
        Network net(2, m_protocol);
        Inbox& inbox = net.Send(0, 1, 2000, 3, 0.002);
        BatteryHelper().Install(MakeSources(net.nodes.Get(0), 5, 0.1));
        Measurement measurement(net.nodes.Get(0));
        RunUntil(6);
        Results results = measurement.GetResults();
        double death = results.firstDeath.value_or(0);
        NS_TEST_EXPECT_MSG_LT(death, 0.95 * 4.5 / IDLE_W, "sending shortens its life");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.energy + results.idleEnergy.value_or(0), 4.5, 0.02, "J");
        NS_TEST_EXPECT_MSG_EQ_TOL(results.batteryEnergy.value_or(0), 4.5, 1e-6, "J");
        NS_TEST_EXPECT_MSG_GT(inbox.CountBetween(3, death), 100, "it sent");
        NS_TEST_EXPECT_MSG_EQ(inbox.CountBetween(death + 0.05, 6), 0, "and no more");
    }

    void ASourceMayBeEmptiedWholly()
    {
        Network net(1, m_protocol);
        auto sources = MakeSources(net.nodes, 2, 0);
        BatteryHelper helper;
        helper.SetDraw({1, 1, 1, 3});
        helper.Install(sources);
        RunUntil(0.125);
        NS_TEST_EXPECT_MSG_EQ_TOL(Battery::GetShareLeftOf(*net.nodes.Get(0)), 0.75, 1e-6, "left");
        RunUntil(3);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetDeath(net.nodes.Get(0)), 0.5, 1e-6, "s");
        NS_TEST_EXPECT_MSG_EQ_TOL(sources.Get(0)->GetRemainingEnergy(), 0, 1e-6, "not overdrawn");
    }

    void ASourceMayEndByItsOwnRule()
    {
        Network net(1, m_protocol);
        RvBatteryModelHelper cell;
        cell.Set("RvBatteryModelAlphaValue", DoubleValue(100));
        BatteryHelper().Install(cell.Install(net.nodes));
        Measurement measurement(net.nodes);
        RunUntil(10);
        NS_TEST_EXPECT_MSG_GT(measurement.GetResults().firstDeath.value_or(0), 0, "it ends");
        NS_TEST_EXPECT_MSG_EQ(MakePowerTest(net.devices.Get(0))(), false, "the radio is off");
    }

    void ADeadNodeOffersNothingAndStaysOff()
    {
        Network net(2, m_protocol);
        net.Send(0, 1, 100, 3.05, 0.1);
        BatteryHelper helper;
        helper.SetDraw({1, 1, 1, 0});
        helper.Install(net.nodes.Get(0), 5);
        Measurement measurement(net.nodes);
        measurement.Watch(net.applications);
        RunUntil(6);
        SwitchRadios(net.nodes.Get(0), true);
        RunUntil(8);
        NS_TEST_EXPECT_MSG_EQ(measurement.GetResults().sent, 20, "in the 2 s that it had");
        NS_TEST_EXPECT_MSG_EQ(MakePowerTest(net.devices.Get(0))(), false, "off for good");
        NS_TEST_EXPECT_MSG_EQ(measurement.GetOracle().IsLinked(0, 1), false, "the oracle knows");
    }

    void MistakesAreRefused()
    {
        Network net(2, m_protocol);
        BatteryHelper helper;
        helper.Install(net.nodes.Get(0), 5);
        auto sources = MakeSources(net.nodes.Get(1), 5, 0.1);
        WifiRadioEnergyModelHelper().Install(net.devices.Get(1), sources.Get(0));
        const std::function<void()> mistakes[] = {
            [&] { helper.Install(net.nodes.Get(0), 5); },
            [&] { helper.Install(net.nodes.Get(1), 0); },
            [&] { helper.Install(net.nodes.Get(1), 5, 4); },
            [&] { helper.Install(CreateObject<Node>(), 5); },
            [&] { helper.Install(sources); },
            [&] { helper.SetDraw({-1}); },
        };
        for (const auto& mistake : mistakes)
        {
            NS_TEST_EXPECT_MSG_EQ(IsRefused(mistake), true, "mistake " << &mistake - mistakes);
        }
    }
};

class BatterySuite : public TestSuite
{
  public:
    BatterySuite()
        : TestSuite("hopcast-battery")
    {
        using S = BatteryStory;
        for (const char* setUp : {"aodv-ll", "aodv", "aodv-ll@fast", "aodv-ll@token"})
        {
            AddTestCase(new S("a busy source lasts as long as the powers give",
                              &S::ABusySourceLastsAsLongAsThePowersGive,
                              setUp));
            AddTestCase(new S("a dead node offers nothing and stays off",
                              &S::ADeadNodeOffersNothingAndStaysOff,
                              setUp));
        }
        AddTestCase(new S("a source may be emptied wholly", &S::ASourceMayBeEmptiedWholly));
        AddTestCase(new S("a source may end by its own rule", &S::ASourceMayEndByItsOwnRule));
        AddTestCase(new S("mistakes are refused", &S::MistakesAreRefused));
    }
};

BatterySuite g_batterySuite;

} // namespace

} // namespace ns3::hopcast::test
