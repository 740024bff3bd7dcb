// SPDX-License-Identifier: GPL-2.0-only
/* Runs the ns-3 test suites where ns-3 is installed without its own test runner. */
#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
