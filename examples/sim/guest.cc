// SPDX-License-Identifier: GPL-2.0-only
#include "guest.h"

#include <csignal>
#include <cstdio>
#include <iostream>
#include <unistd.h>

namespace ns3::hopcast::sim
{

namespace
{

std::string g_crashLine;
int g_crashStatus;

void
OnCrash(int signal)
{
    [[maybe_unused]] ssize_t written = write(STDERR_FILENO, g_crashLine.data(), g_crashLine.size());
    if (g_crashStatus != 0)
    {
        _exit(g_crashStatus);
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void
Flush()
{
    std::cout.flush();
    std::fflush(stdout);
}

void
HandleCrashes(void (*handler)(int))
{
    std::signal(SIGSEGV, handler);
    std::signal(SIGBUS, handler);
}

} // namespace

Guest::Guest(const std::string& crashLine, int status)
    : m_output(dup(STDOUT_FILENO))
{
    Flush();
    dup2(STDERR_FILENO, STDOUT_FILENO);
    g_crashLine = "hopcast-sim: " + crashLine + "\n";
    g_crashStatus = status;
    HandleCrashes(OnCrash);
}

Guest::~Guest()
{
    HandleCrashes(SIG_DFL);
    Flush();
    dup2(m_output, STDOUT_FILENO);
    close(m_output);
}

} // namespace ns3::hopcast::sim
