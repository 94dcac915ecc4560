// SPDX-License-Identifier: BSD-3-Clause

#include "process.h"

#include "ns3/map-scheduler.h"
#include "ns3/simulator.h"

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <link.h>
#include <thread>
#include <unistd.h>

using namespace ns3;

namespace runner
{

namespace
{

std::chrono::steady_clock::time_point g_printedAt;

void
PrintTime()
{
    std::cout << "hopbridge:at " << Now().GetNanoSeconds() << std::endl;
    g_printedAt = std::chrono::steady_clock::now();
}

void
PrintEachSecond()
{
    PrintTime();
    Simulator::Schedule(Seconds(1), &PrintEachSecond);
}

/// ns-3's default scheduler, with a heartbeat. A scheduled event could not send the heartbeat
/// during a long series of events that all have the same simulated time.
class HeartbeatScheduler : public MapScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("runner::HeartbeatScheduler")
                                .SetParent<MapScheduler>()
                                .AddConstructor<HeartbeatScheduler>();
        return tid;
    }

    Event RemoveNext() override
    {
        constexpr uint32_t EVENTS_PER_CHECK = 16;
        m_events++;
        if (m_events % EVENTS_PER_CHECK == 0)
        {
            SendHeartbeat();
        }
        return MapScheduler::RemoveNext();
    }

  private:
    uint32_t m_events{0};
};

} // namespace

void
SendHeartbeat()
{
    if (std::chrono::steady_clock::now() - g_printedAt > std::chrono::seconds(1))
    {
        PrintTime();
    }
}

void
ReportProgress()
{
    ObjectFactory scheduler;
    scheduler.SetTypeId(HeartbeatScheduler::GetTypeId());
    Simulator::SetScheduler(scheduler);
    Simulator::ScheduleNow(&PrintEachSecond);
}

void
ExitWhenInputCloses()
{
    std::thread([] {
        char ignored;
        for (ssize_t got = 1; got > 0 || (got < 0 && errno == EINTR);)
        {
            got = read(STDIN_FILENO, &ignored, 1);
        }
        std::_Exit(EXIT_FAILURE);
    }).detach();
}

void
PrintLibraries()
{
    dl_iterate_phdr(
        [](dl_phdr_info* library, size_t, void*) {
            std::cout << library->dlpi_name << std::endl;
            return 0;
        },
        nullptr);
}

} // namespace runner
