// SPDX-License-Identifier: GPL-2.0-only
/* The payload in bits a second that stations in one cell carry if each always has a frame to send.
 */
#include "ns3/core-module.h"
#include "ns3/hopcast-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
try
{
    std::string model = "fast";
    uint32_t stations = 10;
    uint32_t size = 1000;
    double dataRate = 2;
    double duration = 20;
    bool hasRtsCts = false;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("radio", "wifi or fast", model);
    commandLine.AddValue("stations", "How many send, each to the next", stations);
    commandLine.AddValue("size", "Bytes of payload", size);
    commandLine.AddValue("dataRate", "Mb/s", dataRate);
    commandLine.AddValue("rtsCts", "Send RTS and CTS before each frame", hasRtsCts);
    commandLine.AddValue("duration", "Seconds measured, after one to settle", duration);
    commandLine.Parse(argc, argv);
    if (stations < 2 || !(duration > 0))
    {
        throw std::invalid_argument("it needs two stations, and a duration above 0");
    }

    NodeContainer nodes(stations);
    hopcast::MovementHelper movement;
    movement.SetModel("static");
    movement.SetField(1, 1);
    movement.Install(nodes);

    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Days(1)));
    Config::SetDefault("ns3::hopcast::FastNetDevice::QueueTimeout", TimeValue(Days(1)));
    hopcast::RadioHelper radio;
    radio.SetModel(model);
    radio.SetDataRate(dataRate);
    radio.SetRtsCts(hasRtsCts);
    NetDeviceContainer devices = radio.Install(nodes);

    // Each frame that arrives is replaced, and more are added, for those that the MAC gives up on.
    uint64_t bytes = 0;
    for (uint32_t i = 0; i < stations; i++)
    {
        Ptr<NetDevice> next = devices.Get((i + 1) % stations);
        auto send = [=] { devices.Get(i)->Send(Create<Packet>(size), next->GetAddress(), 1); };
        next->SetReceiveCallback(hopcast::ToCallback(
            [&bytes, send](Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t, const Address&) {
                bytes += Now() > Seconds(1) ? packet->GetSize() : 0;
                send();
                return true;
            }));
        for (int frame = 0; frame < 5 * (duration + 2); frame++)
        {
            hopcast::ScheduleCall(Seconds(frame < 5 ? 0 : 0.2 * (frame - 5)), send, i);
        }
    }
    Simulator::Stop(Seconds(1 + duration));
    Simulator::Run();
    std::cout << 8 * static_cast<double>(bytes) / duration << "\n";
    Simulator::Destroy();
}

catch (const std::invalid_argument& error)
{
    std::cerr << "hopcast-saturation: " << error.what() << "\n";
    return 2;
}
