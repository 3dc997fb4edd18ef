/* Outside ns-3's own tree, this stands in for its test-runner. */
#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
