/* A time for each frame of a point-to-point device, which otherwise has only a rate. */
#ifndef WT_SENDING_TIME_H
#define WT_SENDING_TIME_H

#include "ns3/nstime.h"
#include "ns3/point-to-point-net-device.h"

#include <functional>

namespace ns3::wt
{

/** As each frame starts, `timeOf` says how long it takes, in place of the rate and the gap. */
void SetSendingTime(Ptr<PointToPointNetDevice> transmitter,
                    std::function<Time(uint32_t frameBytes)> timeOf);
/** Whatever sets the channel's delay on `PhyTxBegin` calls this, once it has connected. */
void ApplySendingTimeLast(Ptr<NetDevice> transmitter);

} // namespace ns3::wt

#endif
