/* Movement files, from their text to where the nodes are over time. */
#include "simulation-test.h"

#include "ns3/mobility-model.h"
#include "ns3/wt-movement-file.h"

#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace
{

using namespace ns3;
using namespace ns3::wt;

constexpr const char* FROM_0 = R"tcl($node_(0) set X_ 10
$node_(0) set Y_ 20
$node_(1) set X_ 100
$node_(1) set Y_ 30
)tcl";

constexpr const char* FROM_1 = R"tcl($node_(1) set X_ 10
$node_(1) set Y_ 20
$node_(2) set X_ 100
$node_(2) set Y_ 30
)tcl";

class MovementFileTest : public SimulationTest
{
  protected:
    void Load(const std::string& text, std::optional<uint32_t> nodes = std::nullopt)
    {
        std::ofstream(m_path) << text;
        m_nodes = ReadMovementFile(m_path, nodes).CreateNodes();
    }

    /** What follows the file's name in the message. */
    std::string Complaint(const std::string& text, std::optional<uint32_t> nodes = std::nullopt)
    {
        try
        {
            Load(text, nodes);
            return "";
        }
        catch (const BadMovementFile& error)
        {
            return std::string(error.what()).substr(m_path.size());
        }
    }

    Ptr<MobilityModel> ModelOf(uint32_t node) const
    {
        return m_nodes.Get(node)->GetObject<MobilityModel>();
    }

    void ExpectTrack(uint32_t node, const std::vector<std::pair<double, Vector>>& track) const
    {
        for (const auto& [seconds, expected] : track)
        {
            RunUntil(seconds);
            const Vector position = ModelOf(node)->GetPosition();
            EXPECT_LT(CalculateDistance(position, expected), 1e-6)
                << "at " << seconds << " s it is at " << position;
        }
    }

    void TearDown() override
    {
        std::filesystem::remove(m_path);
        SimulationTest::TearDown();
    }

    NodeContainer m_nodes;

  private:
    std::string m_path{testing::TempDir() + "wt-movement-" + std::to_string(getpid())};
};

TEST_F(MovementFileTest, NodesThatStartAt1MoveDownByOne)
{
    Load(std::string(FROM_1) + R"tcl($ns_ at 1 "$node_(2) setdest 130 70 5")tcl", 2);
    ASSERT_EQ(m_nodes.GetN(), 2U);
    ExpectTrack(1, {{1, {100, 30, 0}}, {6, {115, 50, 0}}, {20, {130, 70, 0}}});
    ExpectTrack(0, {{21, {10, 20, 0}}});
}

TEST_F(MovementFileTest, MessagesUseTheFilesOwnNumbers)
{
    const std::string text = FROM_1;
    EXPECT_EQ(Complaint(text + "$node_(4) set X_ 1"), ":5: there is a node 4, but no node 3.");
    EXPECT_EQ(Complaint(text + "$node_(3) set X_ 1"), ":5: node 3 is given no Y_.");
    EXPECT_EQ(Complaint(text, 3), ":4: the file ends, and has no node 3.");
    EXPECT_EQ(Complaint(text + "$node_(3) set X_ 1", 2),
              ":5: '$node_(3)' is not a node from $node_(1) to $node_(2).");
    EXPECT_EQ(Complaint(text + "$node_(0) set X_ 1\n$node_(0) set Y_ 1", 2),
              ":3: '$node_(2)' is not a node from $node_(0) to $node_(1).");
    EXPECT_EQ(Complaint("$node_(2) set X_ 1"), ":1: there is a node 2, but no node 0 or 1.");
}

TEST_F(MovementFileTest, AFileOfOneNodeIsToldThatItNeedsTwo)
{
    EXPECT_EQ(Complaint("$node_(0) set X_ 1\n$node_(0) set Y_ 1"),
              ":2: the file ends, and has no node 1. A network needs at least two nodes.");
}

TEST_F(MovementFileTest, ATimedSetChangesOneCoordinateAtItsTime)
{
    Load(std::string(FROM_1) + R"tcl($ns_ at 2.0 "$node_(2) set X_ 900"
                                     $ns_ at 3.0 "$node_(2) set Z_ 5"
                                     $ns_ at 3.0 "$node_(2) set Y_ -40")tcl");
    ExpectTrack(1, {{1.999, {100, 30, 0}}, {2.001, {900, 30, 0}}, {3.001, {900, -40, 5}}});
    ExpectTrack(0, {{4, {10, 20, 0}}});
}

TEST_F(MovementFileTest, AJumpEndsALegAndTheNextBeginsWhereItLands)
{
    Load(std::string(FROM_0) + R"tcl($ns_ at 0 "$node_(1) setdest 100 130 10"
                                     $ns_ at 4 "$node_(1) set X_ 500"
                                     $ns_ at 20 "$node_(1) setdest 600 0 10"
                                     $ns_ at 20 "$node_(1) set Y_ 0")tcl");
    ExpectTrack(1,
                {{3, {100, 60, 0}},
                 {5, {500, 70, 0}},
                 {11, {500, 70, 0}}, // the first leg would have ended at 10 s
                 {25, {550, 0, 0}},
                 {40, {600, 0, 0}}});
}

TEST_F(MovementFileTest, ASetAtTimeZeroIsWhereTheNodeStarts)
{
    Load(R"tcl($ns_ at 0.0 "$node_(0) set X_ 1"
               $ns_ at 0.0 "$node_(0) set Y_ 2"
               $ns_ at 0.0 "$node_(1) set X_ 3"
               $node_(1) set X_ 100
               $node_(1) set Y_ 4)tcl");
    EXPECT_EQ(ModelOf(0)->GetPosition(), Vector(1, 2, 0)); // static routes are made before time 0
    EXPECT_EQ(ModelOf(1)->GetPosition(), Vector(3, 4, 0));
}

TEST_F(MovementFileTest, AJumpIsAnnouncedAsAChangeOfCourse)
{
    Load(std::string(FROM_0) + R"tcl($ns_ at 2 "$node_(1) set X_ 900")tcl");
    static double announced;
    announced = 0;
    ModelOf(1)->TraceConnectWithoutContext(
        "CourseChange",
        MakeCallback(+[](Ptr<const MobilityModel> model) { announced = model->GetPosition().x; }));
    RunUntil(3);
    EXPECT_EQ(announced, 900);
}

TEST_F(MovementFileTest, ABadTimedSetIsRefusedWithItsCause)
{
    const std::string text = FROM_0;
    EXPECT_EQ(Complaint(text + R"tcl($ns_ at -1 "$node_(1) set X_ 9")tcl"),
              ":5: '-1' is not a number from 0 to 10000000.");
    EXPECT_EQ(Complaint(text + R"tcl($ns_ at 1 "$node_(2) set X_ 9")tcl"),
              ":5: node 2 is given no X_.");
    EXPECT_EQ(Complaint(text + R"tcl($ns_ at 1 "$node_(1) set W_ 9")tcl").find(":5: expected"), 0U);
}

} // namespace
