#ifndef WT_RETRY_MANAGER_H
#define WT_RETRY_MANAGER_H

#include "ns3/constant-rate-wifi-manager.h"
#include "ns3/wt-ns3-compat.h"

namespace ns3::wt
{

/**
 * A constant rate, with seven tries for an RTS and four for the data after it. ns-3.37 would repeat
 * an RTS for ever, and so never report a broken link. From 3.44 both share one limit.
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
#if WT_HAS_ONE_RETRY_LIMIT
    void DoReportDataFailed(WifiRemoteStation*) override;
    std::list<Ptr<WifiMpdu>> DoGetMpdusToDropOnTxFailure(WifiRemoteStation*,
                                                         Ptr<WifiPsdu> psdu) override;
#else
    bool DoNeedRetransmission(WifiRemoteStation*, Ptr<const Packet>, bool normally) override;
#endif

    // Of the frame that the MAC holds.
    uint32_t m_failedRts{0}; //!< In a row.
    uint32_t m_failedData{0};
    bool m_cleared{false}; //!< A CTS has come.
};

} // namespace ns3::wt

#endif
