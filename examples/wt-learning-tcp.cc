/* Learning-TCP on a chain of four 802.11 hops, and what its automaton learns. */
#include "ns3/simulator.h"
#include "ns3/uinteger.h"
#include "ns3/wt-flows.h"
#include "ns3/wt-radio-topologies.h"
#include "ns3/wt-time-series.h"

#include <iostream>

using namespace ns3;
using namespace ns3::wt;

int
main()
{
    ChainHelper chain;
    chain.hops = 4;
    const Network network = chain.Install(1);
    TransportHelper transport("learning-tcp");
    transport.SetAttribute("DelAckCount", UintegerValue(1)); // it learns from the gaps between ACKs
    const auto flow = Create<BulkFlow>(transport, network.paths[0], Seconds(0));
    const auto series = Create<TimeSeries>(flow, Seconds(2));

    Simulator::Stop(Seconds(21));
    Simulator::Run();
    const TimeSeries::Columns& columns = series->GetColumns();
    for (size_t i = 0; i < columns.at("time_s").size(); i++)
    {
        std::cout << columns.at("time_s")[i] << " s: " << columns.at("goodput_kbps")[i]
                  << " kb/s, P(increment) = " << columns.at("PIncrement")[i] << '\n';
    }
    Simulator::Destroy();
}
