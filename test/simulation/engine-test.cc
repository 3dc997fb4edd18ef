/* Scenarios that a program of its own runs. test_engines.py holds the two engines equal. */
#include "simulation-test.h"

#include "ns3/node-list.h"
#include "ns3/wt-lean-simulator.h"
#include "ns3/wt-scenario.h"

using namespace ns3;
using namespace ns3::wt;

namespace
{

class Engines : public SimulationTest
{
  protected:
    static bool RunsLean(const std::string& engine = "auto")
    {
        const std::string json =
            RunScenario(ParseScenario({"--duration=1", "--engine=" + engine})).GetText();
        return json.find("\"engine\": \"lean\"") != std::string::npos;
    }
};

TEST_F(Engines, TakeTurnsInOneProgram)
{
    EXPECT_TRUE(RunsLean());
    EXPECT_FALSE(RunsLean("full"));
    EXPECT_TRUE(RunsLean());
}

TEST_F(Engines, AProgramThatHasScheduledEventsGetsItsNodes)
{
    uint32_t nodes = 0;
    Simulator::Schedule(Seconds(0.5), [&nodes] { nodes = NodeList::GetNNodes(); });
    EXPECT_THROW(RunsLean("lean"), BadInput);
    EXPECT_FALSE(RunsLean());
    EXPECT_EQ(nodes, 4U);
}

TEST_F(Engines, AProgramsOwnDefaultsAreHonoured)
{
    Config::SetDefault("ns3::PointToPointNetDevice::InterframeGap", TimeValue(MilliSeconds(1)));
    EXPECT_FALSE(RunsLean());
}

TEST_F(Engines, TheLeanSimulatorOrdersAndCancelsEventsAsNs3sDoes)
{
    ASSERT_TRUE(LeanSimulator::Start());
    std::string order;
    const auto note = [&order](char letter) { return [&order, letter] { order += letter; }; };
    const EventId first = Simulator::Schedule(Seconds(2), note('b'));
    Simulator::Schedule(Seconds(2), note('c'));
    Simulator::Schedule(Seconds(1), [&] { Simulator::ScheduleNow(note('a')); });
    Simulator::Schedule(Seconds(1), note('x')).Cancel();
    const EventId late = Simulator::Schedule(Seconds(5), note('y'));
    Simulator::ScheduleDestroy(note('d'));
    RunUntil(3);
    EXPECT_TRUE(first.IsExpired());
    EXPECT_EQ(Simulator::GetDelayLeft(late), Seconds(2));
    Simulator::Destroy();
    EXPECT_EQ(order, "abcd");
}

} // namespace
