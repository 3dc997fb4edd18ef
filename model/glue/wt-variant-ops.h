#ifndef WT_VARIANT_OPS_H
#define WT_VARIANT_OPS_H

#include "ns3/random-variable-stream.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/traced-value.h"
#include "ns3/wt-steering.h"

#include <map>
#include <memory>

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
class VariantOps : public TcpCongestionOps
{
  public:
    static TypeId GetTypeId();

    /** Fixes the stream of a variant that draws random numbers. Returns 1. */
    int64_t AssignStreams(int64_t stream);
    /** The C sender, or null before the first ACK or loss. */
    const wt_sender* GetSender() const;

    /** Behind the attribute of the parameter with that index. False once the variant runs. */
    bool SetParameter(size_t index, double value);
    double GetParameter(size_t index) const;
    /** Behind the trace source of the observable with that index. */
    TracedValue<double>& GetObservable(size_t index);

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

    std::vector<double> m_parameters;
    std::map<size_t, TracedValue<double>> m_observables;
    Ptr<UniformRandomVariable> m_random{CreateObject<UniformRandomVariable>()};
    std::unique_ptr<wt_sender, void (*)(wt_sender*)> m_sender{nullptr, wt_sender_destroy};
    SequenceNumber32 m_acked{1}; //!< ns-3's SYN is 0.
    uint64_t m_ackedBytes{0};
    uint64_t m_deliveredBytes{0};
};

} // namespace ns3::wt

#endif
