#include "wt-classic-channel.h"

#include "wt-classic-phy.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::wt
{
namespace
{

constexpr double CAPTURE_RATIO = 10;
constexpr wt_duration EIFS = 364'000; // SIFS, an ACK at 1 Mb/s, and DIFS
/** For mobility models whose course bends without notice. */
constexpr wt_duration SURVEY_PERIOD = 100 * WT_MILLISECOND;
/** A station's list of those nearby lasts until any one may have moved by so many metres. */
constexpr double DRIFT_ALLOWED = 25;

} // namespace

NS_OBJECT_ENSURE_REGISTERED(ClassicChannel);

TypeId
ClassicChannel::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::wt::ClassicChannel")
                                  .SetParent<YansWifiChannel>()
                                  .SetGroupName("WirelessTransport")
                                  .AddConstructor<ClassicChannel>();
    return tid;
}

void
ClassicChannel::SetRanges(double range, double sensingRange)
{
    m_rule = {wt_path_gain(range * range), CAPTURE_RATIO, EIFS};
    m_sensingRange = sensingRange;
}

const wt_reception_rule&
ClassicChannel::GetRule() const
{
    return m_rule;
}

size_t
ClassicChannel::Join(ClassicPhy* phy)
{
    phy->GetMobility()->TraceConnectWithoutContext(
        "CourseChange", MakeCallback(&ClassicChannel::NoteCourseChange, this));
    m_stations.push_back({{}, {}, phy});
    for (Station& station : m_stations)
    {
        station.nearbyUntil = -1;
    }
    m_surveyDueAt = 0;
    return m_stations.size() - 1;
}

void
ClassicChannel::DoDispose()
{
    m_stations.clear();
    YansWifiChannel::DoDispose();
}

void
ClassicChannel::NoteCourseChange(Ptr<const MobilityModel> /* model */)
{
    m_surveyDueAt = 0;
}

void
ClassicChannel::Survey(wt_instant now)
{
    double moved = 0;
    m_mayDrift = 0;
    for (Station& station : m_stations)
    {
        const Ptr<MobilityModel> mobility = station.phy->GetMobility();
        const Vector before = std::exchange(station.position, mobility->GetPosition());
        station.velocity = mobility->GetVelocity();
        moved = std::max(moved, CalculateDistance(before, station.position));
        m_mayDrift = std::max(m_mayDrift, station.velocity.GetLength() * wt_seconds(SURVEY_PERIOD));
    }
    m_drift += moved;
    m_surveyedAt = now;
    m_surveyDueAt = now + SURVEY_PERIOD;
}

const std::vector<uint32_t>&
ClassicChannel::FindNearby(size_t station)
{
    Station& centre = m_stations[station];
    if (m_drift + m_mayDrift > centre.nearbyUntil)
    {
        const double allowed = DRIFT_ALLOWED + m_mayDrift;
        centre.nearbyUntil = m_drift + allowed;
        centre.nearby.clear();
        for (uint32_t other = 0; other < m_stations.size(); other++)
        {
            const double distance = CalculateDistance(centre.position, m_stations[other].position);
            if (other != station && distance <= m_sensingRange + 2 * allowed + 1)
            {
                centre.nearby.push_back(other);
            }
        }
    }
    return centre.nearby;
}

void
ClassicChannel::Transmit(size_t station, Ptr<Frame> frame)
{
    frame->id = ++m_frames;
    Simulator::Schedule(NanoSeconds(DELAY), &ClassicChannel::Begin, this, station, frame);
}

void
ClassicChannel::Begin(size_t station, Ptr<Frame> frame)
{
    const wt_instant now = Simulator::Now().GetNanoSeconds();
    if (now >= m_surveyDueAt)
    {
        Survey(now);
    }
    const double elapsed = wt_seconds(now - m_surveyedAt);
    const Station& sender = m_stations[station];
    for (const uint32_t index : FindNearby(station))
    {
        const Station& other = m_stations[index];
        const auto squaredGap = [&](double Vector::*axis) {
            const double gap = other.position.*axis - sender.position.*axis +
                               (other.velocity.*axis - sender.velocity.*axis) * elapsed;
            return gap * gap;
        };
        const double squared =
            squaredGap(&Vector::x) + squaredGap(&Vector::y) + squaredGap(&Vector::z);
        if (squared > m_sensingRange * m_sensingRange)
        {
            continue;
        }
        const wt_signal signal{frame->id, now, now + frame->duration, wt_path_gain(squared)};
        if (other.phy->Sense(signal))
        {
            frame->listeners.push_back({other.phy, signal.gain});
            other.phy->BeginFrame(*frame, signal.gain);
        }
    }
    Simulator::Schedule(NanoSeconds(frame->duration), &ClassicChannel::End, frame);
}

void
ClassicChannel::End(Ptr<Frame> frame)
{
    const wt_instant now = Simulator::Now().GetNanoSeconds();
    const WifiMacHeader& header = frame->psdu->GetHeader(0);
    const ClassicPhy::Heading heading{
        header.GetAddr1(), header.GetDuration().GetNanoSeconds(), header.IsRts(), header.IsData()};
    for (const auto& [phy, gain] : frame->listeners)
    {
        phy->EndFrame(frame, heading, gain, now);
    }
}

} // namespace ns3::wt
