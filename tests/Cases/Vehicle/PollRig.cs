namespace DbcGate.Cases;

/// <summary>A polling gateway and a car whose engine control unit answers while it is on.</summary>
internal sealed class PollRig
{
    public readonly GatewayRig Rig;
    public bool IsOn = true;

    /// <summary>Whether other control units talk, ten times a second.</summary>
    public bool IsChatty;
    public int UnsupportedPid = -1;
    public long LastRequestMs;

    private readonly int[] _requests = new int[256];
    private int _asked = -1;

    public PollRig(string table)
    {
        Rig = new GatewayRig(CaseData.Bytes(table)) { Transmitter = OnSend };
    }

    public int Requests { get; private set; }

    public int RequestsFor(int pid) => _requests[pid];

    /// <summary>Lets time pass, and counts the requests anew.</summary>
    public void Run(int forMs, int stepMs = 20)
    {
        System.Array.Clear(_requests, 0, _requests.Length);
        Requests = 0;
        for (long endMs = Rig.NowMs + forMs; Rig.NowMs < endMs; Rig.NowMs += stepMs)
        {
            if (_asked >= 0 && _asked != UnsupportedPid && IsOn)
            {
                Rig.Queue(0x7E8, 4, 0x41, (byte)_asked, 0x1F, 0x40, 0, 0, 0);
            }

            if (IsChatty && Rig.NowMs % 100 == 0)
            {
                Rig.Queue(0x123, 1);
            }

            _asked = -1;
            Rig.Gateway.Step();
        }
    }

    private bool OnSend(int id, byte[] data, int length)
    {
        Check.Equal(0x7DF, id, "a request's identifier");
        Check.Equal(8, length, "a request's length");
        Check.Equal([2, 1, data[2], 0, 0, 0, 0, 0], data, "a request");
        _asked = data[2];
        _requests[_asked]++;
        Requests++;
        LastRequestMs = Rig.NowMs;
        return true;
    }
}
