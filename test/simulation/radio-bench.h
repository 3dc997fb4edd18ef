/* Radios at given places, and UDP between them. */
#ifndef WT_TEST_RADIO_BENCH_H
#define WT_TEST_RADIO_BENCH_H

#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/wt-flows.h"
#include "ns3/wt-radio-topologies.h"

/** Nodes on a line, at these metres, with a path for each of `ends`. */
inline ns3::wt::Network
OnALine(const ns3::wt::RadioHelper& radio,
        const std::vector<double>& places,
        const std::vector<ns3::wt::AdHocHelper::Ends>& ends)
{
    ns3::wt::Movement line;
    for (const double x : places)
    {
        line.starts.emplace_back(x, 0, 0);
    }
    ns3::wt::Network network = ns3::wt::AdHocHelper{radio}.Connect(line.CreateNodes(), ends);
    ns3::wt::RadioHelper::AssignStreams(network.radios, 1);
    return network;
}

inline void
MoveAt(double seconds, ns3::Ptr<ns3::Node> node, double x)
{
    ns3::Simulator::Schedule(ns3::Seconds(seconds), [node, x] {
        node->GetObject<ns3::MobilityModel>()->SetPosition({x, 0, 0});
    });
}

#endif
