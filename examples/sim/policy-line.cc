// SPDX-License-Identifier: GPL-2.0-only
#include "policy-line.h"

#include "ns3/hopcast-require.h"
#include "ns3/rng-seed-manager.h"

#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <iostream>
#include <regex>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace ns3::hopcast::sim
{

namespace
{

std::optional<std::pair<int, int>>
ParsePipes(const std::string& policy)
{
    std::smatch parts;
    if (!std::regex_match(policy, parts, std::regex(R"(pipes:(\d{1,9}):(\d{1,9}))")))
    {
        return std::nullopt;
    }
    return std::pair(std::stoi(parts[1]), std::stoi(parts[2]));
}

/** In the child. What the policy prints must not get into the results. */
[[noreturn]] void
BecomePython(const std::string& file, int in, int out)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    dup2(STDERR_FILENO, STDOUT_FILENO);
    const char* named = std::getenv("HOPCAST_PYTHON");
    const char* python = named && *named ? named : "python3";
    execlp(python,
           python,
           "-P", // a file in the working folder must not take the place of a module
           "-m",
           "hopcast.learning.serve",
           file.c_str(),
           std::to_string(RngSeedManager::GetRun()).c_str(),
           std::to_string(in).c_str(),
           std::to_string(out).c_str(),
           nullptr);
    std::cerr << python << ": " << std::strerror(errno) << "; name a Python with HOPCAST_PYTHON\n";
    _exit(EXIT_FAILURE);
}

} // namespace

bool
PolicyLine::IsInherited(const std::string& policy)
{
    return ParsePipes(policy).has_value();
}

void
PolicyLine::Check(const std::string& policy)
{
    if (auto pipes = ParsePipes(policy))
    {
        require::That(fcntl(pipes->first, F_GETFD) >= 0 && fcntl(pipes->second, F_GETFD) >= 0,
                      "these descriptors are not open");
        return;
    }
    std::error_code ignored;
    require::That(std::filesystem::is_regular_file(policy, ignored) &&
                      access(policy.c_str(), R_OK) == 0,
                  "there is no such file to read");
}

PolicyLine::PolicyLine(const std::string& policy)
{
    if (auto pipes = ParsePipes(policy))
    {
        std::tie(m_in, m_out) = *pipes;
    }
    else
    {
        StartPython(policy);
    }
    std::signal(SIGPIPE, SIG_IGN);
}

void
PolicyLine::StartPython(const std::string& file)
{
    int questions[2];
    int answers[2];
    bool hasPipes = pipe(questions) == 0 && pipe(answers) == 0;
    pid_t child = hasPipes ? fork() : -1;
    if (child < 0)
    {
        throw std::invalid_argument(std::string("Python was not started: ") + std::strerror(errno));
    }
    close(child == 0 ? questions[1] : questions[0]);
    close(child == 0 ? answers[0] : answers[1]);
    if (child == 0)
    {
        BecomePython(file, questions[0], answers[1]);
    }
    m_in = answers[0];
    m_out = questions[1];
    m_child = child;
}

PolicyLine::~PolicyLine()
{
    if (m_child > 0)
    {
        kill(m_child, SIGKILL);
    }
    Close();
}

bool
PolicyLine::Send(const std::string& bytes) const
{
    for (size_t sent = 0; sent < bytes.size();)
    {
        ssize_t count = write(m_out, bytes.data() + sent, bytes.size() - sent);
        if (count < 0 && errno != EINTR)
        {
            return false;
        }
        sent += std::max<ssize_t>(count, 0);
    }
    return true;
}

// A pipe does not split so short an answer.
std::optional<int32_t>
PolicyLine::Receive() const
{
    int32_t answer = 0;
    ssize_t count = 0;
    do
    {
        count = read(m_in, &answer, sizeof answer);
    } while (count < 0 && errno == EINTR);
    return count == sizeof answer ? std::optional(answer) : std::nullopt;
}

bool
PolicyLine::Close()
{
    if (m_in >= 0)
    {
        close(std::exchange(m_in, -1));
        close(std::exchange(m_out, -1));
    }
    int status = 0;
    if (m_child > 0)
    {
        waitpid(std::exchange(m_child, 0), &status, 0);
    }
    return status == 0;
}

} // namespace ns3::hopcast::sim
