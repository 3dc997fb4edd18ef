#include "wt-tfrc-transport.h"

#include "wt-tfrc-socket.h"

namespace ns3::wt
{

Transport
DescribeTfrc()
{
    Transport tfrc{TfrcSocket::PROTOCOL, TfrcSocket::GetTypeId()};
    tfrc.createSocket = [](Ptr<Node> node, Ptr<UniformRandomVariable>) {
        const auto socket = CreateObject<TfrcSocket>();
        socket->Setup(node);
        return Ptr<Socket>(socket);
    };
    tfrc.readCounters = [](Ptr<Socket> socket) -> TransportCounters {
        const wt_tfrc_sender* sender = DynamicCast<TfrcSocket>(socket)->GetSender();
        if (!sender)
        {
            return {0};
        }
        return {sender->timeouts,
                std::nullopt,
                false,
                {{"AllowedRate", sender->rate * 8e-3}, {"LossEventRate", sender->loss_rate}}};
    };
    tfrc.roles = {{Role::SEGMENT_SIZE, "ns3::wt::Tfrc::SegmentSize"}};
    return tfrc;
}

} // namespace ns3::wt
