/* ATP under stock applications, on four radios in a line that is built by hand. */
#include "ns3/bulk-send-helper.h"
#include "ns3/double.h"
#include "ns3/inet-socket-address.h"
#include "ns3/mobility-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simulator.h"
#include "ns3/wt-radio-helper.h"
#include "ns3/wt-transport-helper.h"

#include <iostream>

using namespace ns3;

int
main()
{
    const NodeContainer nodes(4);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(200));
    mobility.Install(nodes);
    const NetDeviceContainer devices = wt::RadioHelper().Install(nodes); // with IP and AODV

    const wt::TransportHelper atp("atp");
    atp.Install(nodes); // all of them: each hop stamps its delay
    const InetSocketAddress remote(wt::RadioHelper::GetAddress(devices.Get(3)), 5000);
    BulkSendHelper(atp.GetSocketFactory(), remote).Install(nodes.Get(0));
    const auto sink = PacketSinkHelper(atp.GetSocketFactory(), remote).Install(nodes.Get(3));

    Simulator::Stop(Seconds(20));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() << " bytes arrived\n";
    Simulator::Destroy();
}
