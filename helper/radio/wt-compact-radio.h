/* RadioHelper's settings, for the compact radio. */
#ifndef WT_COMPACT_RADIO_H
#define WT_COMPACT_RADIO_H

#include "wt-radio-helper.h"

namespace ns3::wt
{

bool IsCompact(const RadioHelper& radio);

/** RadioHelper's first step: a device for each node, on a compact channel of their own. */
NetDeviceContainer CreateCompactDevices(const RadioHelper& radio, const NodeContainer& nodes);

/** Where an attribute of ns-3's 802.11 or AODV, or of the compact channel, is idle; else empty. */
std::string WhyIdleOnRadio(const std::string& attribute, const RadioHelper& radio);
/** Warns of each such attribute whose default has been set. */
void WarnOfIdleDefaults(const RadioHelper& radio);

} // namespace ns3::wt

#endif
