namespace DbcGate.Cases;

[Cases]
public static class PollCases
{
    [Case]
    public static void Each_request_keeps_its_interval_and_the_answers_are_published()
    {
        var car = new PollRig("PollTable");
        car.Run(10_000);
        Check.Equal(20, car.RequestsFor(12), "engine speed");
        Check.Equal(20, car.RequestsFor(13), "vehicle speed");
        Check.Equal(1, car.RequestsFor(5), "coolant");

        // The report is from 2 s, when the tenth request has just left.
        Check.Contains("\"polls\":{\"sent\":10,\"answered\":9,\"running\":3,\"stopped\":0}", car.Rig.Last("dbcgate/stats").Payload);
        Check.Contains("\"EngineSpeed\":2000", car.Rig.TakeRecords());
        Check.Equal(0, car.Rig.Counters.Restarts, "restarts");
    }

    [Case]
    public static void All_requests_stop_soon_after_the_car_and_resume_when_it_wakes()
    {
        var car = new PollRig("PollTable");
        car.Run(2000);
        car.IsOn = false;
        car.Run(6000);
        Check.Equal(9, car.Requests, "three tries of each, the slow one too");
        car.Run(700_000, 1000);
        Check.Equal(0, car.Requests, "requests to a sleeping car");

        car.IsOn = car.IsChatty = true;
        car.Run(1000);
        Check.Equal(5, car.Requests, "requests after waking");
    }

    [Case]
    public static void A_bus_that_wakes_without_answering_is_asked_once()
    {
        var car = new PollRig("PollTable") { IsOn = false };
        car.Run(30_000, 50);
        car.IsChatty = true;
        car.Run(3000);
        car.IsChatty = false;
        Check.Equal(3, car.Requests, "requests");
        car.Run(60_000, 500);
        Check.Equal(0, car.Requests, "later requests");
    }

    [Case]
    public static void A_car_that_each_request_keeps_awake_still_gets_to_sleep()
    {
        var car = new PollRig("PollTable") { IsOn = false, IsChatty = true };
        while (car.Rig.NowMs - car.LastRequestMs < 120_000)
        {
            car.Run(10_000, 100);
            Check.True(car.Rig.NowMs < 400_000, "two minutes without a request come");
        }

        car.IsOn = true;
        car.Run(60_000, 100);
        Check.True(car.RequestsFor(12) > 10, "polling resumes though the bus was never silent");
    }

    [Case]
    public static void An_unsupported_request_rests_while_the_others_go_on()
    {
        var car = new PollRig("PollTable") { UnsupportedPid = 13 };
        car.Run(5000);
        Check.Equal(3, car.RequestsFor(13), "first tries");
        car.Run(60_000);
        Check.Equal(2, car.RequestsFor(13), "later tries");
        Check.True(car.RequestsFor(12) >= 118, "the others keep their interval");
    }

    [Case]
    public static void A_silent_bus_is_asked_again_only_if_the_file_says_so()
    {
        var car = new PollRig("RetryingPollTable") { IsOn = false };
        car.Run(5000);
        car.Run(190_000, 250);
        Check.Equal(3, car.Requests, "retries");
        car.IsOn = true;
        car.Run(60_000, 100);
        Check.True(car.Requests > 10, "polling resumes");
    }

    [Case]
    public static void A_controller_that_throws_on_a_request_costs_no_received_frame()
    {
        var rig = new GatewayRig(CaseData.Bytes("PollTable"));
        rig.Transmitter = (id, data, length) => throw new System.InvalidOperationException("a planted fault");
        rig.Queue(0x7E8, 3, 0x41, 13, 50, 0, 0, 0, 0);
        rig.Queue(0x7E8, 3, 0x41, 13, 51, 0, 0, 0, 0);
        rig.RunUntil(200);

        Check.Equal(1, rig.Counters.Restarts, "restarts");
        Check.Equal(2, rig.Counters.Published, "records");
        rig.CheckAccounts();
    }

    [Case]
    public static void A_controller_that_is_not_ready_costs_no_try()
    {
        var car = new PollRig("PollTable");
        SendHandler working = car.Rig.Transmitter;
        car.Rig.Transmitter = (id, data, length) => false;
        car.Run(20_000, 100);
        car.Rig.Transmitter = working;
        car.Run(1000);
        Check.True(car.RequestsFor(5) == 1 && car.RequestsFor(12) == 2, "polling starts");
    }
}
