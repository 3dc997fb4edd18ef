/* A delay for each direction of a point-to-point link, whose channel has only one. */
#ifndef WT_ONE_WAY_DELAY_H
#define WT_ONE_WAY_DELAY_H

#include "ns3/nstime.h"
#include "ns3/point-to-point-net-device.h"

namespace ns3::wt
{

/** Sets the delay of what this device sends from now on. The other direction keeps its own. */
void SetOneWayDelay(Ptr<PointToPointNetDevice> transmitter, Time delay);
/** What was set for this device, or else its channel's delay. */
Time GetOneWayDelay(Ptr<const PointToPointNetDevice> transmitter);

} // namespace ns3::wt

#endif
