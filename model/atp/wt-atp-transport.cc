#include "wt-atp-transport.h"

#include "wt-atp-socket.h"
#include "wt-atp-stamper.h"

#include "ns3/wt-link-notifier.h"

namespace ns3::wt
{

Transport
DescribeAtp()
{
    Transport atp{AtpSocket::PROTOCOL, AtpSocket::GetTypeId()};
    atp.reliable = true;
    atp.createSocket = [](Ptr<Node> node, Ptr<UniformRandomVariable>) {
        const auto socket = CreateObject<AtpSocket>();
        socket->Setup(node);
        return Ptr<Socket>(socket);
    };
    atp.installOnRouter = [](Ptr<Node> node) {
        LinkNotifier::Install(node, WT_ATP_IP_PROTOCOL);
        AtpProtocol::Install(node);
    };
    atp.routerTypes = {AtpStamper::GetTypeId()};
    atp.watchSent = [](Ptr<Socket> socket, const Transport::SentCallback& callback) {
        socket->TraceConnectWithoutContext(
            "Tx",
            Callback<void, Ptr<const Packet>, SequenceNumber32>(
                [callback](Ptr<const Packet> payload, SequenceNumber32 start) {
                    callback(payload, start);
                }));
    };
    atp.readCounters = [](Ptr<Socket> socket) -> TransportCounters {
        const wt_atp_sender* sender = DynamicCast<AtpSocket>(socket)->GetSender();
        if (!sender)
        {
            return {0};
        }
        return {sender->silent_epochs,
                std::nullopt,
                sender->gave_up,
                {{"Rate", sender->rate}, {"Phase", sender->phase}, {"D", 1e3 * sender->delay_s}}};
    };
    atp.feedbackDelay = [](Ptr<Socket> socket) {
        TimeValue epoch;
        socket->GetAttribute("Epoch", epoch);
        return epoch.Get();
    };
    atp.roles = {{Role::SEGMENT_SIZE, "ns3::wt::Atp::SegmentSize"},
                 {Role::RECEIVE_BUFFER, "ns3::wt::Atp::RcvBufSize"},
                 {Role::SEND_BUFFER, "ns3::wt::Atp::SndBufSize"}};
    atp.paperDefaults = {{"ns3::wt::Atp::ProbeLimit", "1000000"}}; // it never gives up
    return atp;
}

} // namespace ns3::wt
