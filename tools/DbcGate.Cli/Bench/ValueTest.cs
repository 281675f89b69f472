namespace DbcGate.Cli.Bench;

/// <summary>Runs the tests of all messages side by side, slowly enough that no board is tested for speed by it.</summary>
internal static class ValueTest
{
    private const int FrameGapMs = 10;

    public static BenchResult Run(IBench bench, IReadOnlyList<ProbePlan> plans, bool everyFrame, TimeSpan timeout, Action<int> showLeft)
    {
        var result = new BenchResult();
        var tests = plans.ToDictionary(
            plan => plan.Message.Name, plan => new MessageTest(plan, everyFrame, (long)timeout.TotalMicroseconds, result));
        foreach (var signal in plans.SelectMany(plan => plan.Unreachable))
        {
            result.Unchecked($"{signal.Message.Name}.{signal.Name}", "no frame on this bus can hold it");
        }

        var waiting = new Queue<MessageTest>(tests.Values.Where(test => !test.IsDone));
        while (waiting.Count > 0)
        {
            for (var turn = waiting.Count; turn > 0; turn--)
            {
                var test = waiting.Dequeue();
                var probe = test.Next(bench.NowUs);
                if (!test.IsDone)
                {
                    waiting.Enqueue(test);
                }

                if (probe is not null)
                {
                    bench.Send(probe.Frame);
                    break;
                }
            }

            var untilUs = bench.NowUs + (FrameGapMs * 1000);
            while (bench.Receive((int)Math.Max((untilUs - bench.NowUs + 999) / 1000, 0)) is { } publication)
            {
                if (publication is not { IsRetained: false, Record: { } record })
                {
                    continue;
                }

                if (tests.TryGetValue(record.Message, out var test))
                {
                    test.Receive(record, publication.ArrivalUs);
                }
                else
                {
                    result.Stray(record.Message, "published, though the gateway file has no such message");
                }
            }

            foreach (var test in waiting)
            {
                test.Expire(untilUs);
            }

            showLeft(waiting.Sum(test => test.Left));
        }

        return result;
    }
}
