/* TCP-NCL and SACK, each alone on four wireless links whose retries reorder packets. */
#include "ns3/simulator.h"
#include "ns3/wt-impairments.h"
#include "ns3/wt-metrics.h"
#include "ns3/wt-topologies.h"

#include <iostream>

using namespace ns3;
using namespace ns3::wt;

int
main()
{
    for (const char* protocol : {"sack", "tcp-ncl"})
    {
        const Network network = MultiHopHelper().Install(1);
        int64_t stream = 0; // the same errors for both
        for (const Link& link : network.wirelessLinks)
        {
            SetRandomLoss(link, 0.05);
            SetLinkRetries(link, 3);
            stream += AssignStreams(link, stream);
        }
        const auto flow = Create<BulkFlow>(TransportHelper(protocol), network.paths[0], Seconds(0));

        Simulator::Stop(Seconds(20));
        Simulator::Run();
        const FlowStats stats = flow->GetStats();
        std::cout << protocol << ": " << GoodputKbps(stats, Simulator::Now()) << " kb/s, with "
                  << stats.reorderedSegments << " segments reordered\n";
        Simulator::Destroy();
    }
}
