#ifndef WT_VARIANT_OPS_H
#define WT_VARIANT_OPS_H

#include "wt-variant-host.h"

#include "ns3/random-variable-stream.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/wt-steering.h"

namespace ns3::wt
{

/**
 * A variant that only steers the window, as the congestion control of ns-3's own TCP. Each such
 * variant has a TypeId below this one, with its attributes and trace sources.
 *
 * \code
 * Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpUl"));
 * \endcode
 */
class VariantOps : public TcpCongestionOps, public VariantHost
{
  public:
    static TypeId GetTypeId();

    /** Fixes the stream of a variant that draws random numbers. Returns 1. */
    int64_t AssignStreams(int64_t stream);

    /** Or gives it a stream to share. Call before the connection opens. */
    void SetRandom(Ptr<UniformRandomVariable> random);

    std::string GetName() const override;
    Ptr<TcpCongestionOps> Fork() override;
    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override;
    void CongestionStateSet(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCongState_t state) override;
    bool HasCongControl() const override;
    void CongControl(Ptr<TcpSocketState> tcb,
                     const TcpRateOps::TcpRateConnection& connection,
                     const TcpRateOps::TcpRateSample& sample) override;

  private:
    wt_sender& Start(const TcpSocketState& tcb);
    uint64_t CountOutstanding(const TcpSocketState& tcb) const;
    void AnswerLoss(TcpSocketState& tcb, wt_loss_signal signal);
    void Apply(TcpSocketState& tcb);

    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
    SequenceNumber32 m_acked{1}; //!< ns-3's SYN is 0.
    uint64_t m_ackedBytes{0};
    uint64_t m_deliveredBytes{0};
};

} // namespace ns3::wt

#endif
