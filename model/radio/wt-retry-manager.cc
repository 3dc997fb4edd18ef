#include "wt-retry-manager.h"

namespace ns3::wt
{

NS_OBJECT_ENSURE_REGISTERED(RetryManager);

TypeId
RetryManager::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::RetryManager")
                                  .SetParent<ConstantRateWifiManager>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<RetryManager>();
    return tid;
}

void
RetryManager::Introduce(Mac48Address peer)
{
    if (IsBrandNew(peer))
    {
        RecordDisassociated(peer);
    }
}

void
RetryManager::DoReportRxOk(WifiRemoteStation* station, double /* snr */, WifiMode /* mode */)
{
    if (station->m_state->m_state == WifiRemoteStationState::BRAND_NEW)
    {
        RecordDisassociated(station->m_state->m_address);
    }
}

void
RetryManager::DoReportRtsFailed(WifiRemoteStation* /* station */)
{
    m_failedRts++;
}

void
RetryManager::DoReportRtsOk(WifiRemoteStation*, double, WifiMode, double)
{
    m_failedRts = 0;
}

void
RetryManager::DoReportFinalRtsFailed(WifiRemoteStation* /* station */)
{
    m_failedRts = 0;
}

bool
RetryManager::DoNeedRetransmission(WifiRemoteStation*, Ptr<const Packet>, bool normally)
{
    constexpr uint32_t RTS_TRIES = 7; // 802.11's short retry limit
    return normally && m_failedRts < RTS_TRIES;
}

} // namespace ns3::wt
