// SPDX-License-Identifier: GPL-2.0-only
#include "animation.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <dlfcn.h>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace ns3::hopcast::sim
{

namespace
{

using Animator = decltype(&HopcastAnimate);

/** ns-3 takes only a plain function to hear what it writes. */
uintmax_t g_bytesWritten = 0;

void
CountBytes(const char* text)
{
    g_bytesWritten += std::strlen(text);
}

/** A call that succeeds may leave other values in errno. */
bool
IsWriteError(int error)
{
    return error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO || error == EPIPE;
}

// ns-3's netanim module brings LTE, WiMAX and more, whose loading would slow every start.
Animator
FindAnimator()
{
#if defined(HOPCAST_NETANIM_LIBRARY)
    void* library = dlopen(HOPCAST_NETANIM_LIBRARY, RTLD_LAZY);
    if (!library)
    {
        throw std::invalid_argument(std::string("--anim: ") + dlerror());
    }
    return reinterpret_cast<Animator>(dlsym(library, "HopcastAnimate"));
#elif defined(HOPCAST_NETANIM)
    return HopcastAnimate;
#else
    throw std::invalid_argument("--anim: this build has no netanim module");
#endif
}

} // namespace

void
Animation::CheckAvailable()
{
    FindAnimator();
}

Animation::Animation(std::string path)
    : m_path(std::move(path))
{
    Animator animate = FindAnimator();
    errno = 0;
    std::ofstream trial(m_path); // ns-3 would abort
    if (!trial)
    {
        Fail(errno);
    }
    animate(m_path, CountBytes, m_writer);
    std::fflush(nullptr);
    if (IsWriteError(errno))
    {
        Fail(errno);
    }
    m_openingSize = GetSize().value_or(0);
}

// The size shows a gap too, which a disk leaves that was full for a while.
void
Animation::Complete()
{
    errno = 0;
    m_writer.reset();
    if (IsWriteError(errno))
    {
        Fail(errno);
    }
    uintmax_t whole = m_openingSize + g_bytesWritten + std::strlen("</anim>\n");
    if (GetSize().value_or(whole) < whole)
    {
        Fail(0);
    }
}

std::optional<uintmax_t>
Animation::GetSize() const
{
    std::error_code error;
    uintmax_t size = std::filesystem::file_size(m_path, error);
    return error ? std::nullopt : std::optional(size);
}

void
Animation::Fail(int error) const
{
    std::string cause = error != 0 ? std::string(": ") + std::strerror(error) : "";
    throw std::invalid_argument("--anim=" + m_path + ": writing it failed" + cause);
}

} // namespace ns3::hopcast::sim
