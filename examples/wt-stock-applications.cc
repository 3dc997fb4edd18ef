/* UL-TCP under stock applications, on a network built by hand, with one of its traces. */
#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wt-transport-helper.h"

#include <iostream>

using namespace ns3;

int
main()
{
    const NodeContainer nodes(2);
    PointToPointHelper link;
    link.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
    link.SetChannelAttribute("Delay", StringValue("20ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    InternetStackHelper().Install(nodes);
    const auto addresses = Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress remote(addresses.GetAddress(1), 5000);

    wt::TransportHelper transport("ul-tcp");
    transport.SetAttribute("LearningRate", DoubleValue(0.02));
    transport.Install(nodes);
    BulkSendHelper(transport.GetSocketFactory(), remote).Install(nodes.Get(0));
    const auto sink = PacketSinkHelper(transport.GetSocketFactory(), remote).Install(nodes.Get(1));

    double mu = 0;
    Simulator::Schedule(MilliSeconds(1), [&mu] { // the socket exists once BulkSend has started
        Config::ConnectWithoutContext(
            "/NodeList/0/$ns3::TcpL4Protocol/SocketList/0/Mu",
            Callback<void, double, double>([&mu](double /* old */, double now) { mu = now; }));
    });

    Simulator::Stop(Seconds(10));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx()
              << " bytes arrived; mu ended at " << mu << " segments\n";
    Simulator::Destroy();
}
