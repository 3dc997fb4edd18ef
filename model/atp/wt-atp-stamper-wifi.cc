/*
 * Stamping at ns-3's own 802.11 devices. Their MAC holds the queue, and picks a frame's rate only
 * as it sends, so a packet is stamped then.
 */
#include "wt-atp-stamper.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/llc-snap-header.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wt-value-tag.h"

#include <algorithm>
#include <utility>

namespace ns3::wt
{

namespace
{

struct Queued
{
    static constexpr const char* TYPE_NAME = "ns3::wt::AtpQueuedTag";
    const AtpStamper* at; //!< The tag outlives its hop, and an access point relays below its MacTx.
    int64_t timeStep;
};

std::vector<Ptr<const Packet>>
PacketsIn(const WifiPsdu& psdu)
{
    std::vector<Ptr<const Packet>> packets;
    for (const Ptr<WifiMpdu>& mpdu : psdu)
    {
        const WifiMacHeader& header = mpdu->GetHeader();
        if (header.IsQosData() && header.IsQosAmsdu())
        {
            for (const auto& msdu : *mpdu)
            {
                packets.push_back(msdu.first);
            }
        }
        else if (header.HasData() && !header.GetAddr1().IsGroup())
        {
            packets.push_back(mpdu->GetPacket());
        }
    }
    return packets;
}

} // namespace

void
AtpStamper::WatchStockRadio()
{
    Configure();
    WatchQueueDisc();
    const auto device = GetObject<WifiNetDevice>();
    const Ptr<WifiMac> mac = device->GetMac();
    mac->TraceConnectWithoutContext(
        "MacTx", Callback<void, Ptr<const Packet>>([this](Ptr<const Packet> packet) {
            ValueTag<Queued> tag;
            tag.value = {this,
                         (Simulator::Now() - std::exchange(m_waitedInDisc, Time())).GetTimeStep()};
            ConstCast<Packet>(packet)->ReplacePacketTag(tag);
        }));
    for (const Ptr<WifiPhy>& phy : device->GetPhys())
    {
        const auto begin =
            [this, raw = PeekPointer(phy)](WifiConstPsduMap psdus, WifiTxVector txVector, double) {
                for (const auto& psdu : psdus)
                {
                    BeginStockFrame(*raw, *psdu.second, txVector);
                }
            };
        phy->TraceConnectWithoutContext(
            "PhyTxPsduBegin", Callback<void, WifiConstPsduMap, WifiTxVector, double>(begin));
    }

    using Mpdu = Ptr<const WifiMpdu>;
    const auto finish = [this](Mpdu mpdu) {
        if (mpdu->GetHeader().HasData())
        {
            NoteSent((Simulator::Now() - m_servedFrom) / m_sharing);
            m_freeSince = Simulator::Now();
        }
    };
    mac->TraceConnectWithoutContext("AckedMpdu", Callback<void, Mpdu>(finish));
    mac->TraceConnectWithoutContext(
        "DroppedMpdu",
        Callback<void, WifiMacDropReason, Mpdu>([finish](WifiMacDropReason why, Mpdu mpdu) {
            if (why == WIFI_MAC_DROP_REACHED_RETRY_LIMIT)
            {
                finish(mpdu);
            }
        }));
}

void
AtpStamper::BeginStockFrame(const WifiPhy& phy, const WifiPsdu& psdu, const WifiTxVector& txVector)
{
    const std::vector<Ptr<const Packet>> packets = PacketsIn(psdu);
    const auto fresh = [](const Ptr<WifiMpdu>& mpdu) { return !mpdu->GetHeader().IsRetry(); };
    if (packets.empty() || txVector.IsMu() || std::none_of(psdu.begin(), psdu.end(), fresh))
    {
        return;
    }
    const auto queuedAt = [this](Ptr<const Packet> packet) {
        ValueTag<Queued> tag;
        return packet->PeekPacketTag(tag) && tag.value.at == this ? TimeStep(tag.value.timeStep)
                                                                  : Simulator::Now();
    };
    m_servedFrom = Max(queuedAt(packets.front()), m_freeSince);
    m_sharing = packets.size();

    // DIFS, the mean back-off, the frame, SIFS and the ACK.
    const auto onAir = [&](uint32_t bytes) {
        return WifiPhy::CalculateTxDuration(bytes, txVector, phy.GetPhyBand());
    };
    constexpr uint32_t ACK_BYTES = 14;
    const Ptr<WifiMac> mac = GetObject<WifiNetDevice>()->GetMac();
    const Ptr<Txop> txop =
        mac->GetQosSupported() ? Ptr<Txop>(mac->GetQosTxop(AC_BE)) : mac->GetTxop();
    const Time backOff = phy.GetSlot() * txop->GetMinCw(0) / 2;
    const Time exchange =
        2 * (phy.GetSifs() + phy.GetSlot()) + backOff + onAir(psdu.GetSize()) + onAir(ACK_BYTES);
    for (const Ptr<const Packet>& packet : packets)
    {
        // The receiver gets this very packet, so it is changed in place.
        LlcSnapHeader llc;
        DepartFramed(
            ConstCast<Packet>(packet),
            llc,
            [&llc] { return llc.GetType() == Ipv4L3Protocol::PROT_NUMBER; },
            Max(m_servedFrom - queuedAt(packet), Time()),
            exchange / m_sharing);
    }
}

} // namespace ns3::wt
