#ifndef WT_RETRY_MANAGER_H
#define WT_RETRY_MANAGER_H

#include "ns3/constant-rate-wifi-manager.h"

namespace ns3::wt
{

/**
 * A constant rate, and a limit of seven tries on an RTS. ns-3.37 would repeat an RTS for ever, and
 * so never report a broken link.
 */
class RetryManager : public ConstantRateWifiManager
{
  public:
    static TypeId GetTypeId();

    /**
     * Call before a frame goes to `peer`. On meeting a stranger the ad hoc MAC makes every
     * mandatory rate a basic one, and its ACKs would no longer go at 1 Mb/s.
     */
    void Introduce(Mac48Address peer);

  private:
    void DoReportRxOk(WifiRemoteStation* station, double, WifiMode) override;
    void DoReportRtsFailed(WifiRemoteStation*) override;
    void DoReportRtsOk(WifiRemoteStation*, double, WifiMode, double) override;
    void DoReportFinalRtsFailed(WifiRemoteStation*) override;
    bool DoNeedRetransmission(WifiRemoteStation*, Ptr<const Packet>, bool normally) override;

    uint32_t m_failedRts{0};
};

} // namespace ns3::wt

#endif
