// SPDX-License-Identifier: GPL-2.0-only
/* The search for neighbours and paths, and the fast radio beside ns-3's WiFi, without IP. */
#include "../common/hopcast-test-network.h"

#include "ns3/double.h"
#include "ns3/hopcast-movement-helper.h"
#include "ns3/hopcast-proximity.h"
#include "ns3/hopcast-radio-device.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/simulator.h"

#include <random>

namespace ns3::hopcast::test
{

/** Radios on a line, and what each has received. */
struct Line
{
    Line(const RadioHelper& radio, const std::vector<double>& places)
        : nodes(places.size()),
          arrivals(places.size())
    {
        MovementHelper movement;
        movement.SetModel("static");
        movement.Install(nodes);
        devices = radio.Install(nodes);
        for (uint32_t i = 0; i < places.size(); i++)
        {
            nodes.Get(i)->GetObject<MobilityModel>()->SetPosition({places[i], 0, 0});
            devices.Get(i)->SetReceiveCallback(
                ToCallback([this, i](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
                    arrivals[i].push_back(Now());
                    return true;
                }));
        }
    }

    ~Line()
    {
        Simulator::Destroy();
    }

    /** To a radio, or to all. */
    void Send(Time when, uint32_t from, std::optional<uint32_t> to, uint32_t size = 1000) const
    {
        Ptr<NetDevice> device = devices.Get(from);
        Address address = to ? devices.Get(*to)->GetAddress() : device->GetBroadcast();
        ScheduleCall(
            when,
            [=] { device->Send(Create<Packet>(size), address, 1); },
            from);
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    std::vector<std::vector<Time>> arrivals;
};

class RadioStory : public Story<RadioStory>
{
  public:
    using Story::Story;

    static RadioHelper MakeRadio(const std::string& model)
    {
        RadioHelper radio;
        radio.SetModel(model);
        return radio;
    }

    void AirtimeIsThatOfWifi()
    {
        for (double rate : {1.0, 2.0, 5.5, 11.0, 6.0, 9.0, 12.0, 18.0, 24.0, 36.0, 48.0, 54.0})
        {
            for (bool hasRts : {false, true})
            {
                std::map<std::string, std::vector<Time>> arrivals;
                for (const char* model : {"wifi", "fast"})
                {
                    RadioHelper radio = MakeRadio(model);
                    radio.SetDataRate(rate);
                    radio.SetRtsCts(hasRts);
                    Line line(radio, {0, 0});
                    line.Send(Seconds(1), 0, 1, 1);
                    line.Send(Seconds(2), 0, 1, 1499);
                    line.Send(Seconds(3), 0, std::nullopt, 333);
                    RunUntil(4);
                    arrivals[model] = line.arrivals[1];
                }
                NS_TEST_EXPECT_MSG_EQ(arrivals["wifi"].size(), 3, "all arrive");
                NS_TEST_EXPECT_MSG_EQ((arrivals["fast"] == arrivals["wifi"]), true, rate);
            }
        }
    }

    /** How many of two broadcasts arrive at radio 1, if radio 2 begins 1 ms into radio 0's. */
    size_t CountOverlapping(double third, double senseRange) const
    {
        RadioHelper radio = MakeRadio(m_protocol);
        radio.SetDataRate(11);
        radio.SetSenseRange(senseRange);
        Line line(radio, {0, 200, third});
        line.Send(Seconds(1), 0, std::nullopt, 2000);
        line.Send(Seconds(1.001), 2, std::nullopt, 2000);
        RunUntil(2);
        return line.arrivals[1].size();
    }

    void HiddenSendersCollide()
    {
        NS_TEST_EXPECT_MSG_EQ(CountOverlapping(240, RANGE), 2, "the second defers");
        NS_TEST_EXPECT_MSG_EQ(CountOverlapping(400, RANGE), 0, "it is hidden");
        NS_TEST_EXPECT_MSG_EQ(CountOverlapping(400, 550), 2, "it senses the first");
        NS_TEST_EXPECT_MSG_EQ(CountOverlapping(700, 550), 1, "it is too faint to harm");
    }

    /** How many broadcasts radio 0 gets from radios that are hidden from each other. */
    static size_t CountCaptured(double ratio, double first, double second)
    {
        RadioHelper radio = MakeRadio("fast");
        radio.SetSenseRange(420);
        radio.Set("CaptureRatio", DoubleValue(ratio));
        Line line(radio, {0, -first, second});
        line.Send(Seconds(1), 1, std::nullopt);
        line.Send(Seconds(1.001), 2, std::nullopt);
        RunUntil(2);
        return line.arrivals[0].size();
    }

    // Ten times the power is 1.78 times the distance.
    void CaptureFollowsTheRuleOfNs2()
    {
        NS_TEST_EXPECT_MSG_EQ(CountCaptured(10, 200, 360), 1, "the first is ten times as strong");
        NS_TEST_EXPECT_MSG_EQ(CountCaptured(10, 200, 350), 0, "it is not");
        NS_TEST_EXPECT_MSG_EQ(CountCaptured(0, 200, 350), 1, "which bit errors allow");
        NS_TEST_EXPECT_MSG_EQ(CountCaptured(10, 400, 50), 0, "a faint frame holds the radio");
        NS_TEST_EXPECT_MSG_EQ(CountCaptured(0, 400, 50), 1, "but only by this rule");
    }

    void ASenderHearsNothing()
    {
        Line line(MakeRadio(m_protocol), {0, 100});
        line.Send(Seconds(1), 0, std::nullopt);
        line.Send(Seconds(1), 1, std::nullopt, 100);
        RunUntil(2);
        NS_TEST_EXPECT_MSG_EQ(line.arrivals[0].size() + line.arrivals[1].size(), 0, "half duplex");
    }

    // Radio 1 is out of range of radio 2, whose frame to it is sent seven times.
    void PromiscuousRadiosOverhearEachPacketOnce()
    {
        Line line(MakeRadio(m_protocol), {0, -100, 200});
        std::vector<NetDevice::PacketType> types;
        line.devices.Get(0)->SetPromiscReceiveCallback(
            ToCallback([&types](Ptr<NetDevice>,
                                Ptr<const Packet>,
                                uint16_t,
                                const Address&,
                                const Address&,
                                NetDevice::PacketType type) {
                types.push_back(type);
                return true;
            }));
        line.Send(Seconds(1), 1, 0);
        line.Send(Seconds(2), 1, std::nullopt);
        line.Send(Seconds(3), 2, 1);
        RunUntil(4);
        std::vector expected{NetDevice::PACKET_HOST,
                             NetDevice::PACKET_BROADCAST,
                             NetDevice::PACKET_OTHERHOST};
        NS_TEST_EXPECT_MSG_EQ((types == expected), true, types.size());
        NS_TEST_EXPECT_MSG_EQ(line.arrivals[0].size(), 2, "the node gets only its own");
    }

    void TheSchedulerKeepsTheOrderOfNs3()
    {
        std::map<std::string, std::vector<uint32_t>> orders;
        for (const char* type : {"ns3::MapScheduler", "ns3::hopcast::QuickScheduler"})
        {
            Simulator::SetScheduler(ObjectFactory(type));
            std::minstd_rand random(1);
            std::vector<EventId> events;
            std::vector<uint32_t>& order = orders[type];
            std::function<void()> add = [&] {
                Time delay = NanoSeconds(random() % 2 * (random() % 5));
                events.push_back(Simulator::Schedule(
                    delay,
                    &RadioStory::Act,
                    std::function<void()>([&, number = events.size()] {
                        order.push_back(number);
                        for (int i = 0; i < 2 && events.size() < 5000; i++)
                        {
                            add();
                        }
                        if (order.size() > 10 && random() % 3 == 0)
                        {
                            Simulator::Remove(events[events.size() - 1 - random() % 10]);
                        }
                    })));
            };
            add();
            Simulator::Run();
            Simulator::Destroy();
        }
        const std::vector<uint32_t>& order = orders.begin()->second;
        NS_TEST_EXPECT_MSG_EQ((order.size() > 3000 && order.size() < 4900), true, order.size());
        NS_TEST_EXPECT_MSG_EQ((order == orders.rbegin()->second), true, "the order");
    }

    static void Act(std::function<void()> act)
    {
        act();
    }

    void BystandersCostNoEvent()
    {
        auto countEvents = [this](size_t radios) {
            RadioHelper radio = MakeRadio("fast");
            radio.SetRtsCts(true);
            Line line(radio, std::vector<double>(radios, 0));
            RunUntil(1);
            for (uint64_t i = 0; i < 20; i++)
            {
                line.Send(MilliSeconds(20 * i), 0, 1);
            }
            uint64_t before = Simulator::GetEventCount();
            RunUntil(1.5);
            NS_TEST_EXPECT_MSG_EQ(line.arrivals[1].size(), 20, "all arrive");
            return Simulator::GetEventCount() - before;
        };
        NS_TEST_EXPECT_MSG_EQ(countEvents(30), countEvents(2), "events");
    }

    void ASwitchedRadioMissesTheFrameButSensesIt()
    {
        for (uint32_t switched : {0, 1})
        {
            Line line(MakeRadio("fast"), {0, 100});
            auto radio = DynamicCast<RadioDevice>(line.devices.Get(switched));
            line.Send(Seconds(1), 0, std::nullopt);
            Simulator::Schedule(Seconds(1.001), &RadioDevice::Switch, radio, false);
            Simulator::Schedule(Seconds(1.002), &RadioDevice::Switch, radio, true);
            line.Send(Seconds(1.0021), switched, std::nullopt, 1);
            RunUntil(2);
            const std::vector<Time>& arrivals = line.arrivals[1 - switched];
            NS_TEST_EXPECT_MSG_EQ(line.arrivals[switched].size(), 0, "the first is lost");
            NS_TEST_ASSERT_MSG_EQ(arrivals.size(), 1, "the second arrives");
            NS_TEST_EXPECT_MSG_GT(arrivals[0], Seconds(1.0044), "after the first");
        }
    }

    void ABatteryMayRunOutInATrace()
    {
        for (const char* trace : {"PhyTx", "PhyRx"})
        {
            Line line(MakeRadio(m_protocol), {0, 100});
            auto radio = DynamicCast<RadioDevice>(line.devices.Get(0));
            RunUntil(3);
            radio->TraceConnectWithoutContext(trace, ToCallback([&radio](const Airing&) {
                                                  radio->Switch(false);
                                              }));
            line.Send(Seconds(0), 1, 0);
            line.Send(Seconds(1), 0, 1);
            RunUntil(5);
            NS_TEST_EXPECT_MSG_EQ(line.arrivals[1].size(), 0, trace);
        }
    }

    void AnInterfaceMayGoDownInATrace()
    {
        Network network(3, m_protocol);
        auto routing = network.nodes.Get(0)->GetObject<Ipv4>();
        routing->GetRoutingProtocol()->TraceConnectWithoutContext(
            "Event",
            ToCallback([&routing](hc_event, Ipv4Address) { routing->SetDown(1); }));
        Inbox& inbox = network.Send(0, 2, 5, 1, 0.1);
        RunUntil(5);
        NS_TEST_EXPECT_MSG_EQ(routing->IsUp(1), false, "the search is an event");
        NS_TEST_EXPECT_MSG_EQ(inbox.count, 0, "nothing arrives");
    }

    static NodeContainer MakeMovingNodes(const std::string& model, double side)
    {
        NodeContainer nodes(60);
        MovementHelper movement;
        movement.SetModel(model);
        movement.SetField(side, side);
        movement.SetSpeed(1, 80);
        movement.SetPause(Seconds(2));
        movement.Install(nodes);
        return nodes;
    }

    void NeighboursAreThoseInRange()
    {
        for (const char* model : {"waypoint", "walk", "group"})
        {
            NodeContainer nodes = MakeMovingNodes(model, 1000);
            auto at = [&nodes](uint32_t i) { return nodes.Get(i)->GetObject<MobilityModel>(); };
            Proximity proximity(RANGE);
            for (uint32_t i = 0; i < nodes.GetN(); i++)
            {
                proximity.Add(at(i));
            }
            uint32_t wrong = 0;
            for (uint32_t step = 1; step < 3000; step++)
            {
                if (step % 100 == 0 && model != std::string("group"))
                {
                    at(step / 100)->SetPosition({step / 3.0, 500, 0});
                }
                RunUntil(step * 0.007);
                std::vector<uint32_t> found;
                for (const auto& neighbour : proximity.GetNear(step % 3))
                {
                    found.push_back(neighbour.station);
                }
                std::vector<uint32_t> near;
                for (uint32_t other = 0; other < nodes.GetN(); other++)
                {
                    if (other != step % 3 && at(step % 3)->GetDistanceFrom(at(other)) <= RANGE)
                    {
                        near.push_back(other);
                    }
                }
                wrong += found != near ? 1 : 0;
            }
            NS_TEST_EXPECT_MSG_EQ(wrong, 0, model);
            Simulator::Destroy();
        }
    }

    void TheSearchForOnePathAgreesWithThatForAll()
    {
        NodeContainer nodes = MakeMovingNodes("walk", 1500);
        TopologyOracle oracle(nodes, RANGE);
        std::map<std::optional<uint32_t>, uint32_t> counts;
        uint32_t wrong = 0;
        for (uint32_t source = 0; source < nodes.GetN(); source++)
        {
            RunUntil(source + 1);
            auto toAll = oracle.GetHops(source);
            for (uint32_t other = 0; other < nodes.GetN(); other++)
            {
                wrong += oracle.GetHops(source, other) != toAll[other] ? 1 : 0;
                counts[toAll[other]]++;
            }
        }
        NS_TEST_EXPECT_MSG_EQ(wrong, 0, "hop counts");
        NS_TEST_EXPECT_MSG_GT(counts[std::nullopt] * counts[8], 0, "long paths, and none");
    }
};

class RadioSuite : public TestSuite
{
  public:
    RadioSuite()
        : TestSuite("hopcast-radio")
    {
        using S = RadioStory;
        AddTestCase(new S("airtime is that of WiFi", &S::AirtimeIsThatOfWifi, "fast"));
        AddTestCase(new S("bystanders cost no event", &S::BystandersCostNoEvent, "fast"));
        for (const char* model : {"wifi", "fast"})
        {
            AddTestCase(new S("hidden senders collide", &S::HiddenSendersCollide, model));
            AddTestCase(new S("promiscuous radios overhear each packet once",
                              &S::PromiscuousRadiosOverhearEachPacketOnce,
                              model));
            AddTestCase(new S("a sender hears nothing", &S::ASenderHearsNothing, model));
        }
        AddTestCase(new S("capture by the rule of ns-2", &S::CaptureFollowsTheRuleOfNs2, "fast"));
        AddTestCase(new S("a switched radio misses the frame but senses it",
                          &S::ASwitchedRadioMissesTheFrameButSensesIt,
                          "fast"));
        for (const char* model : {"token", "fast"})
        {
            AddTestCase(
                new S("a battery may run out in a trace", &S::ABatteryMayRunOutInATrace, model));
        }
        AddTestCase(new S("an interface may go down in a trace",
                          &S::AnInterfaceMayGoDownInATrace,
                          "nvsp@fast"));
        AddTestCase(
            new S("it keeps the order of ns-3", &S::TheSchedulerKeepsTheOrderOfNs3, "scheduler"));
        AddTestCase(new S("neighbours are those in range", &S::NeighboursAreThoseInRange, "cells"));
        AddTestCase(new S("the search for one path agrees with that for all",
                          &S::TheSearchForOnePathAgreesWithThatForAll,
                          "oracle"));
    }
} g_radioSuite;

} // namespace ns3::hopcast::test
