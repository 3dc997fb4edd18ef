/* TCP-Real to a lossy receiver, and whether it takes those losses for what they are. */
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wt-impairments.h"
#include "ns3/wt-loss-audit.h"
#include "ns3/wt-topologies.h"

#include <iostream>

using namespace ns3;
using namespace ns3::wt;

int
main()
{
    const Network network = DumbbellHelper().Install(1);
    SetRandomLoss(network.wirelessLinks.front(), 0.01);
    DropCounter drops(network.devices);

    TransportHelper transport("tcp-real"); // at both ends: its receiver measures the waves
    transport.SetAttribute("SegmentSize", UintegerValue(1000));
    transport.SetAttribute("DelAckCount", UintegerValue(1));
    const auto flow = Create<BulkFlow>(transport, network.paths[0], Seconds(0));
    const auto audit = Create<LossAudit>(flow, drops);

    Simulator::Stop(Seconds(30));
    Simulator::Run();
    std::cout << GoodputKbps(flow->GetStats(), Simulator::Now())
              << " kb/s. Link errors: " << audit->Get().wirelessAsWireless << " judged wireless, "
              << audit->Get().wirelessAsCongestion << " judged congestion\n";
    Simulator::Destroy();
}
