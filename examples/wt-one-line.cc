/* TCP-NCL under applications that ask for ns-3's TCP: one line puts it there. */
#include "ns3/bulk-send-helper.h"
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
    InternetStackHelper().Install(nodes);
    wt::TransportHelper("tcp-ncl").InstallAsTcp();

    PointToPointHelper link;
    link.SetChannelAttribute("Delay", StringValue("100ms"));
    link.SetDeviceAttribute("DataRate", StringValue("500kbps"));
    const auto addresses = Ipv4AddressHelper("10.1.1.0", "/24").Assign(link.Install(nodes));

    const InetSocketAddress remote(addresses.GetAddress(1), 5000);
    BulkSendHelper("ns3::TcpSocketFactory", remote).Install(nodes.Get(0));
    const auto sink = PacketSinkHelper("ns3::TcpSocketFactory", remote).Install(nodes.Get(1));

    Simulator::Stop(Seconds(20));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() << " bytes arrived\n";
    Simulator::Destroy();
}
