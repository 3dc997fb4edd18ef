/* Tells ACKs from data, whatever their ports, and whichever end connected. */
#ifndef WT_FEEDBACK_H
#define WT_FEEDBACK_H

#include "ns3/ipv4-header.h"
#include "ns3/packet.h"

namespace ns3::wt
{

/** A transport other than TCP calls this on each packet that only reports on data. */
void MarkAsFeedback(Ptr<Packet> packet);

/** Whether a packet is so marked, or is TCP's and only acknowledges. `payload` has no IP header. */
bool IsFeedback(const Ipv4Header& header, Ptr<const Packet> payload);

} // namespace ns3::wt

#endif
