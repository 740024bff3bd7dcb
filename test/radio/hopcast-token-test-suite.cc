// SPDX-License-Identifier: GPL-2.0-only
/* The token radio without IP above it. */
#include "../common/hopcast-test-network.h"

#include "ns3/boolean.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::hopcast::test
{

class TokenStory : public Story<TokenStory>
{
  public:
    using Story::Story;

    static constexpr double TOKEN_S = 0.00125;
    static constexpr double ACK_S = 0.00025;
    static constexpr uint32_t SIZE = 1233; // with header and trailer, the paper's 5 ms
    static constexpr double DATA_S = 0.005;
    static constexpr double POLLING_SHARE = 1 - 32 * TOKEN_S / 0.25;

    /** Frames a second that arrive in one cluster, with node 0 as its head and a sender with many.
     */
    static double Saturate(uint32_t nodeCount, uint32_t from, uint32_t to, bool hasPts)
    {
        NodeContainer nodes(nodeCount);
        MovementHelper movement;
        movement.SetModel("grid");
        movement.SetSpacing(10);
        movement.Install(nodes);
        RadioHelper radio;
        radio.SetModel("token");
        radio.Set("Pts", BooleanValue(hasPts));
        radio.Set("QueueSize", UintegerValue(2000));
        NetDeviceContainer devices = radio.Install(nodes);
        uint32_t count = 0;
        devices.Get(to)->SetReceiveCallback(
            ToCallback([&count](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
                return ++count > 0;
            }));
        RunUntil(5);
        for (int i = 0; i < 2000; i++)
        {
            devices.Get(from)->Send(Create<Packet>(SIZE), devices.Get(to)->GetAddress(), 1);
        }
        RunUntil(15);
        Simulator::Destroy();
        return count / 10.0;
    }

    void ThroughputFollowsFromTheTimes()
    {
        auto expect = [this](double found, double cycle, const char* what) {
            NS_TEST_EXPECT_MSG_EQ_TOL(found * cycle / POLLING_SHARE, 1, 0.05, what);
        };
        double exchange = TOKEN_S + DATA_S + ACK_S;
        expect(Saturate(2, 1, 0, false), exchange, "from a member");
        expect(Saturate(2, 0, 1, false), DATA_S + ACK_S + 2 * TOKEN_S, "from the head");
        expect(Saturate(5, 1, 2, false), exchange + 3 * 2 * TOKEN_S, "among idle members");
        expect(Saturate(5, 1, 2, true), exchange + 3 * 2 * TOKEN_S / 8, "with priority");
    }

    /** What a radio has done, as its traces show it. */
    struct Log
    {
        uint8_t code{0};
        Time tuned;
        Time sendingUntil;
        std::vector<std::tuple<Time, Time, uint8_t>> sent;
    };

    void OnlyTheTunedCodeIsHeard()
    {
        NodeContainer nodes(30);
        MovementHelper movement;
        movement.SetModel("static");
        movement.SetField(800, 800);
        movement.Install(nodes);
        RadioHelper radio;
        radio.SetModel("token");
        radio.Set("Codes", UintegerValue(2));
        NetDeviceContainer devices = radio.Install(nodes);
        TopologyOracle oracle(nodes, RANGE);
        std::vector<Log> logs(nodes.GetN());
        uint32_t heard = 0;
        uint32_t wrong = 0;
        uint32_t switches = 0;
        for (uint32_t i = 0; i < nodes.GetN(); i++)
        {
            auto tune = [&, i](uint8_t code) {
                logs[i].code = code;
                logs[i].tuned = Now();
                switches++;
            };
            auto send = [&, i](const Airing& airing) {
                logs[i].sent.emplace_back(Now(), Now() + airing.duration, airing.code);
            };
            auto hear = [&, i](const Airing& airing) {
                Time start = Now() - airing.duration;
                uint32_t onAir = 0;
                for (uint32_t j = 0; j < logs.size(); j++)
                {
                    for (auto frame = logs[j].sent.rbegin();
                         frame != logs[j].sent.rend() && std::get<1>(*frame) > start;
                         ++frame)
                    {
                        bool isFelt =
                            j == i || (std::get<2>(*frame) == airing.code && oracle.IsLinked(i, j));
                        onAir += isFelt && std::get<0>(*frame) < Now() ? 1 : 0;
                    }
                }
                heard++;
                wrong += airing.code != logs[i].code || logs[i].tuned > start || onAir != 1 ? 1 : 0;
            };
            devices.Get(i)->TraceConnectWithoutContext("Tune", ToCallback(tune));
            devices.Get(i)->TraceConnectWithoutContext("PhyTx", ToCallback(send));
            devices.Get(i)->TraceConnectWithoutContext("PhyRx", ToCallback(hear));
        }
        RunUntil(5);
        NS_TEST_EXPECT_MSG_GT(heard, 5000, "frames heard");
        NS_TEST_EXPECT_MSG_GT(switches, 2000, "codes changed");
        NS_TEST_EXPECT_MSG_EQ(wrong, 0, "on another code, while sending, or through a collision");
    }
};

class TokenSuite : public TestSuite
{
  public:
    TokenSuite()
        : TestSuite("hopcast-token")
    {
        using S = TokenStory;
        AddTestCase(
            new S("throughput follows from the times", &S::ThroughputFollowsFromTheTimes, "token"));
        AddTestCase(new S("only the tuned code is heard", &S::OnlyTheTunedCodeIsHeard, "token"));
    }
} g_tokenSuite;

} // namespace ns3::hopcast::test
