/* The papers' 802.11 networks. Change a helper's members, then call Install. */
#ifndef WT_RADIO_TOPOLOGIES_H
#define WT_RADIO_TOPOLOGIES_H

#include "wt-movement.h"
#include "wt-radio-helper.h"

#include "ns3/wt-network.h"

namespace ns3::wt
{

/** UL-TCP's WLAN. Each flow has its own station, 10 m from the first of two wired routers. */
struct WlanHelper
{
    RadioHelper radio; //!< Its routing is static, whatever is set.
    LinkSettings wired{DataRate("100Mbps"), DataRate("100Mbps"), MilliSeconds(1), 64};

    WlanHelper();
    Network Install(uint32_t flows) const;
};

/** What the ad hoc networks share. */
struct AdHocHelper
{
    /** A flow's sender and receiver, by their places in `Network::hosts`. */
    using Ends = std::pair<uint32_t, uint32_t>;

    RadioHelper radio;
    /** The first flows run between these nodes, and not where the topology would put them. */
    std::vector<Ends> ends{};

    /** Gives nodes that have their mobility the radio, and a path for each of `flows`. */
    Network Connect(const NodeContainer& nodes, std::vector<Ends> flows) const;
};

/** Nodes in a line. All flows run from the first to the last. */
struct ChainHelper : AdHocHelper
{
    uint32_t hops{1};
    double spacing{200}; //!< In metres.

    Network Install(uint32_t flows) const;
};

/** A square of nodes, row by row. Flows run along rows and columns in turn, evenly spread. */
struct GridHelper : AdHocHelper
{
    uint32_t hops{10}; //!< From edge to edge.
    double spacing{200};

    Network Install(uint32_t flows) const;
};

/**
 * Learning-TCP's dumbbell: two squares of nine nodes, and a neck of three. Of each three flows,
 * two cross the neck, one each way, and the third stays in a square.
 */
struct AdHocDumbbellHelper : AdHocHelper
{
    static constexpr uint32_t NODES = 21;

    double spacing{100};
    double maxSpeed{0}; //!< Above 0, the nodes wander within the rectangle that they span.
    Time maxPause{};

    AdHocDumbbellHelper();
    /** The motion takes NODES streams from `stream` on. */
    Network Install(uint32_t flows, int64_t stream = 0) const;
};

/** Mobile nodes, and flows between random pairs of them. */
struct ManetHelper : AdHocHelper
{
    uint32_t nodes{100};
    RandomWaypoint motion{};
    std::optional<Movement> script{}; //!< Replaces `nodes` and `motion`.

    /** Motion and flows take two streams, and one for each node, from `stream` on. */
    Network Install(uint32_t flows, int64_t stream = 0) const;
};

} // namespace ns3::wt

#endif
