// SPDX-License-Identifier: GPL-2.0-only
/* Shadowing, Jakes fading, buildings and tables of links, as loss models of ns-3. */
#include "../common/hopcast-test-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hopcast-building-loss.h"
#include "ns3/hopcast-jakes.h"
#include "ns3/hopcast-link-file.h"
#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-shadowing.h"
#include "ns3/hopcast-stack-helper.h"
#include "ns3/hopcast-streams.h"
#include "ns3/hopcast-traffic-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/simulator.h"
#include "ns3/yans-wifi-helper.h"

#include <fstream>
#include <numeric>

namespace ns3::hopcast::test
{

namespace
{

using Samples = std::vector<double>;

Ptr<MobilityModel>
At(const Vector& place)
{
    auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(place);
    return mobility;
}

Ptr<ConstantVelocityMobilityModel>
AddNode(const Vector& velocity, const Vector& place = {})
{
    auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    CreateObject<Node>()->AggregateObject(mobility);
    mobility->SetPosition(place);
    mobility->SetVelocity(velocity);
    return mobility;
}

double
GetMean(const Samples& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double
GetCovariance(const Samples& a, const Samples& b)
{
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / a.size() -
           GetMean(a) * GetMean(b);
}

double
GetCorrelation(const Samples& a, const Samples& b)
{
    return GetCovariance(a, b) / std::sqrt(GetCovariance(a, a) * GetCovariance(b, b));
}

/** 100 nodes of one speed and 100 of another, and so 10,000 links from the one kind to the other.
 */
struct Crowds
{
    Crowds(double speed, double otherSpeed)
    {
        for (int i = 0; i < 100; i++)
        {
            these.push_back(AddNode({speed, 0, 0}));
            those.push_back(AddNode({0, otherSpeed, 0}));
        }
    }

    Samples GetDb(const PropagationLossModel& loss, bool isBack = false) const
    {
        Samples gains;
        for (const auto& a : these)
        {
            for (const auto& b : those)
            {
                gains.push_back(isBack ? loss.CalcRxPower(0, b, a) : loss.CalcRxPower(0, a, b));
            }
        }
        return gains;
    }

    Samples GetPower(const PropagationLossModel& loss) const
    {
        Samples gains = GetDb(loss);
        for (double& gain : gains)
        {
            gain = std::pow(10, gain / 10);
        }
        return gains;
    }

    std::vector<Ptr<ConstantVelocityMobilityModel>> these;
    std::vector<Ptr<ConstantVelocityMobilityModel>> those;
};

Building
MakeBox(double west, double south, double east, double north, double roof = INFINITY)
{
    return {{{west, south}, {east, south}, {east, north}, {west, north}}, roof};
}

} // namespace

class LinksStory : public Story<LinksStory>
{
  public:
    using Story::Story;

    // The filter starts afresh at 320 m of travel, which must not show.
    void ShadowsCorrelateAsGudmundsonHasIt()
    {
        auto loss = CreateObjectWithAttributes<ShadowingLossModel>("Deviation",
                                                                   DoubleValue(6),
                                                                   "Distance",
                                                                   DoubleValue(20));
        Crowds crowds(3, 7);
        RunUntil(31.31);
        Samples first = crowds.GetDb(*loss);
        NS_TEST_EXPECT_MSG_EQ_TOL(GetMean(first), 0, 0.2, "the mean");
        NS_TEST_EXPECT_MSG_EQ_TOL(std::sqrt(GetCovariance(first, first)), 6, 0.15, "the deviation");
        auto deep = std::count_if(first.begin(), first.end(), [](double db) { return db < -12; });
        NS_TEST_EXPECT_MSG_EQ_TOL(deep / 1e4, 0.0228, 0.005, "the tail of a normal distribution");
        NS_TEST_EXPECT_MSG_EQ((first == crowds.GetDb(*loss, true)), true, "alike both ways");
        for (double metres : {2.5, 5.0, 10.0, 20.0, 40.0, 100.0})
        {
            RunUntil(31.31 + metres / 10);
            NS_TEST_EXPECT_MSG_EQ_TOL(GetCorrelation(first, crowds.GetDb(*loss)),
                                      std::exp(-metres / 20),
                                      0.03,
                                      "after " << metres << " m");
        }
    }

    void AShadowDoesNotDependOnWhoLooked()
    {
        auto watched = CreateObject<ShadowingLossModel>();
        auto unwatched = CreateObject<ShadowingLossModel>();
        auto a = AddNode({9, 0, 0});
        auto b = AddNode({});
        double last = 0;
        for (int second = 1; second <= 100; second++)
        {
            RunUntil(second);
            a->SetVelocity({second % 2 == 0 ? 9.0 : -9.0, 0, 0});
            last = watched->CalcRxPower(0, a, b);
        }
        NS_TEST_EXPECT_MSG_EQ(unwatched->CalcRxPower(0, b, a),
                              last,
                              "after turns that it did not see");
        a->SetVelocity({});
        RunUntil(1000);
        NS_TEST_EXPECT_MSG_EQ(watched->CalcRxPower(0, a, b), last, "at rest");
    }

    // The powers correlate as the square of the amplitudes' correlation.
    void JakesFadingFollowsTheSpeeds()
    {
        constexpr double WAVELENGTH_M = 299792458 / 2.412e9;
        auto loss = CreateObject<JakesLossModel>();
        Crowds crowds(9.7, 4.7); // 10 and 5 with the surroundings' speed
        RunUntil(1);
        Samples first = crowds.GetPower(*loss);
        auto faded = std::count_if(first.begin(), first.end(), [](double p) { return p < 0.5; });
        NS_TEST_EXPECT_MSG_EQ_TOL(GetMean(first), 1, 0.03, "the mean power");
        NS_TEST_EXPECT_MSG_EQ_TOL(faded / 1e4, 1 - std::exp(-0.5), 0.02, "Rayleigh's distribution");
        NS_TEST_EXPECT_MSG_EQ((crowds.GetDb(*loss) == crowds.GetDb(*loss, true)),
                              true,
                              "both ways");
        for (double seconds : {0.001, 0.002, 0.003, 0.005, 0.008})
        {
            RunUntil(1 + seconds);
            double turn = 2 * M_PI * seconds / WAVELENGTH_M;
            NS_TEST_EXPECT_MSG_EQ_TOL(GetCorrelation(first, crowds.GetPower(*loss)),
                                      std::pow(j0(10 * turn) * j0(5 * turn), 2),
                                      0.08,
                                      "after " << seconds << " s");
        }
    }

    void BuildingsLoseAsSommerHasIt()
    {
        Building yard{
            {{100, 0}, {100, 30}, {110, 30}, {110, 10}, {120, 10}, {120, 30}, {130, 30}, {130, 0}}};
        auto loss = CreateObject<BuildingLossModel>(std::make_shared<Town>(
            std::vector{MakeBox(10, 0, 20, 10), yard, MakeBox(10, 100, 40, 110, 10)}));
        auto expect = [&](Vector a, Vector b, int walls, double metres, const char* what) {
            double db = -loss->CalcRxPower(0, At(a), At(b));
            NS_TEST_EXPECT_MSG_EQ_TOL(db, 9 * walls + 0.4 * metres, 1e-6, what);
            NS_TEST_EXPECT_MSG_EQ(-loss->CalcRxPower(0, At(b), At(a)), db, what);
        };
        expect({0, 5, 0}, {50, 5, 0}, 2, 10, "through a house");
        expect({0, 11, 0}, {50, 11, 0}, 0, 0, "past it");
        expect({0, 5, 0}, {9, 5, 0}, 0, 0, "short of it");
        expect({5, -5, 0}, {25, 15, 0}, 2, std::hypot(10, 10), "through two corners");
        expect({5, 5, 0}, {15, 15, 0}, 0, 0, "touching a corner");
        expect({15, -5, 0}, {25, 5, 0}, 0, 0, "touching another");
        expect({14, 5, 0}, {50, 5, 0}, 1, 6, "from inside");
        expect({12, 5, 0}, {17, 5, 0}, 0, 5, "within one house");
        expect({90, 20, 0}, {140, 20, 0}, 4, 20, "through two wings");
        expect({0, 5, 0}, {900, 5, 0}, 4, 40, "through two buildings");
        expect({0, 105, 11}, {50, 105, 11}, 0, 0, "over a roof");
        expect({0, 105, 0}, {80, 105, 60}, 2, 12.5 / 3, "in by a wall, and out by the roof");
        expect({20, 105, 4}, {20, 105, 50}, 1, 6, "straight up");
    }

    void MovingNodesMeetEveryBuilding()
    {
        auto random = streams::MakeUniform(1, 0, 600);
        std::vector<Building> houses;
        for (int i = 0; i < 60; i++)
        {
            double x = random->GetValue();
            double y = random->GetValue();
            houses.push_back(MakeBox(x, y, x + 12, y + 9));
        }
        auto loss = CreateObject<BuildingLossModel>(std::make_shared<Town>(houses));
        auto a = AddNode({6, 5, 0});
        auto b = AddNode({-5, 1, 0}, {600, 300, 0});
        std::set<bool> outcomes;
        for (int step = 1; step <= 1000; step++)
        {
            RunUntil(step / 10.0);
            double db = 0;
            for (const Building& house : houses)
            {
                auto [walls, share] = house.Cut(a->GetPosition(), b->GetPosition());
                db += 9 * walls + 0.4 * share * a->GetDistanceFrom(b);
            }
            double found = -loss->Apply(0, LinkEnd::Of(a), LinkEnd::Of(b), -30);
            NS_TEST_ASSERT_MSG_EQ_TOL(std::min(found, 30.0),
                                      std::min(db, 30.0),
                                      1e-6,
                                      "at " << step);
            outcomes.insert(db > 30);
        }
        NS_TEST_EXPECT_MSG_EQ(outcomes.size(), 2, "it was both blocked and open");
    }

    void ATableServesWifiAsItComes()
    {
        std::string path = CreateTempDirFilename("links.csv");
        std::ofstream(path) << "from,to,delivery\na,b,0.8\nb,a,0.5\n";
        CreateObject<Node>(); // so that the table's numbers are not the nodes' IDs
        LinkFile links(path);
        NodeContainer nodes(links.GetNodeCount());
        MobilityHelper().Install(nodes);
        Ptr<YansWifiChannel> channel = YansWifiChannelHelper::Default().Create();
        channel->SetPropagationLossModel(links.MakeLossModel(nodes));
        YansWifiPhyHelper phy;
        phy.SetChannel(channel);
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        WifiHelper wifi;
        wifi.SetStandard(WIFI_STANDARD_80211a);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
        auto interfaces = StackHelper("minhop").Install(wifi.Install(phy, mac, nodes));
        Measurement measurement(nodes);
        TrafficHelper traffic;
        traffic.SetRate(20);
        measurement.Watch(traffic.Install(interfaces, {{0, 1}}, Seconds(1), Seconds(101)));
        RunUntil(102);
        Results results = measurement.GetResults();
        NS_TEST_EXPECT_MSG_EQ_TOL(results.fewestTransmissions.value_or(0), 2.5, 1e-9, "the oracle");
        NS_TEST_EXPECT_MSG_EQ_TOL(1 + 1.0 * results.retries / results.dataTransmissions,
                                  (1 - std::pow(0.6, 7)) / 0.4,
                                  0.12,
                                  "tries");
    }
};

class LinksSuite : public TestSuite
{
  public:
    LinksSuite()
        : TestSuite("hopcast-links")
    {
        using S = LinksStory;
        auto add = [this](const char* name, S::Plot plot) {
            AddTestCase(new S(name, plot, "links"));
        };
        add("shadows correlate as Gudmundson has it", &S::ShadowsCorrelateAsGudmundsonHasIt);
        add("a shadow does not depend on who looked", &S::AShadowDoesNotDependOnWhoLooked);
        add("Jakes fading follows the speeds", &S::JakesFadingFollowsTheSpeeds);
        add("buildings lose as Sommer has it", &S::BuildingsLoseAsSommerHasIt);
        add("moving nodes meet every building", &S::MovingNodesMeetEveryBuilding);
        add("a table serves WiFi as it comes", &S::ATableServesWifiAsItComes);
    }
} g_linksSuite;

} // namespace ns3::hopcast::test
