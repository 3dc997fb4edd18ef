#ifndef WT_CLASSIC_PHY_H
#define WT_CLASSIC_PHY_H

#include "wt-classic-channel.h"

#include "ns3/wt-ns3-compat.h"
#include "ns3/yans-wifi-phy.h"

namespace ns3
{
class FrameExchangeManager;
class Txop;
} // namespace ns3

namespace ns3::wt
{

/**
 * The papers' radio under ns-3's 802.11b MAC. RadioHelper installs it.
 *
 * The rule in wt-reception.h decides what is decoded and how long the medium is busy, the NAV
 * included. The MAC gets the frames that are meant for it, and hears of the medium only while it
 * has a frame or a back-off, which is what makes this PHY fast. `RxOk` and `MonitorSnifferRx`
 * fire for those frames alone; `PhyRxBegin`, then `PhyRxEnd` or `PhyRxDrop`, for all in range that
 * it locks onto.
 */
class ClassicPhy : public YansWifiPhy
{
  public:
    /** What every listener needs of a frame's header. */
    struct Heading
    {
        Mac48Address receiver;
        wt_duration reserved; //!< The rest of the exchange.
        bool rts;
        bool data;
    };

    static TypeId GetTypeId();

    /** Call once, when the device has its MAC and a ClassicChannel, and the node a position. */
    void Attach();

    /** For the channel: a frame begins. Returns whether it may be decoded. */
    bool Sense(const wt_signal& signal);
    /** For the channel: it may. */
    void BeginFrame(const ClassicChannel::Frame& frame, double gain);

    /** For the channel: such a frame ends. */
    void EndFrame(const Ptr<ClassicChannel::Frame>& frame,
                  const Heading& heading,
                  double gain,
                  wt_instant now);

#if WT_START_TX_TAKES_VECTOR
    void StartTx(Ptr<const WifiPpdu> ppdu, const WifiTxVector&) override;
#else
    void StartTx(Ptr<const WifiPpdu> ppdu) override;
#endif

  private:
    void DoDispose() override;
    void Deliver(Ptr<ClassicChannel::Frame> frame, double gain);
    void Wake(Ptr<const Packet>);
    /** Tells the MAC for how long the medium is busy. False if it knew. */
    bool ReportBusy(wt_instant now);
    /** Does so if the MAC is contending, and finds out whether it still is. */
    void UpdateMac(wt_instant now);

    wt_receiver m_receiver{};
    const wt_reception_rule* m_rule{nullptr};
    bool m_contending{false};
    wt_instant m_reportedUntil{0};
    double m_txWatts{0};
    RxPowerWattPerChannelBand m_rxWatts{{{}, 0}}; //!< Kept, to spare each frame the allocation.
    Mac48Address m_address;
    uint32_t m_node{0};
    size_t m_station{0};
    Ptr<ClassicChannel> m_classicChannel;
    Ptr<FrameExchangeManager> m_exchange;
    Ptr<Txop> m_txop;
};

} // namespace ns3::wt

#endif
