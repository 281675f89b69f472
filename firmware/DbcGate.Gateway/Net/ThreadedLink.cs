using System;
using System.Threading;

namespace DbcGate.Gateway.Net;

/// <summary>
/// Runs a blocking socket on a thread of its own. nanoFramework's sockets have no other mode, and a call that waits would otherwise
/// leave the bus unread. This thread sends straight from the gateway's buffer, behind which the gateway may go on writing.
/// </summary>
/// <param name="socket">The connection to run.</param>
/// <param name="patienceMs">
/// How long <see cref="Send"/> waits for a send, once, and <see cref="Receive"/> for the chunk
/// after one that it gave. Waiting also lets the thread run.
/// </param>
/// <param name="shortestPollMs">How soon after a send it looks for an answer. A board cannot afford to look often.</param>
internal sealed class ThreadedLink(ISocket socket, int patienceMs = 5, int shortestPollMs = 1) : ILink
{
    /// <summary>The most that one <see cref="Receive"/> gives, and the size of its buffer. Only updates and commands bring much.</summary>
    public const int ChunkSize =
#if NO_UPDATE && NO_COMMANDS
        24;
#else
        128;
#endif

    public const string ClosedByPeer = "it closed the connection";

    /// <summary>The pause between two looks for an answer doubles until it is at least this.</summary>
    private const int LongestPollMs = 16;

    private readonly object _gate = new();
    private readonly AutoResetEvent _work = new(false);
    private readonly AutoResetEvent _done = new(false);
    private readonly AutoResetEvent _looked = new(false);
    private readonly byte[] _incoming = new byte[ChunkSize];

    // Each buffer belongs to the link's thread while its count says so: outgoing when it has bytes, incoming when it has none.
    private byte[]? _outgoing;
    private int _outgoingCount;
    private int _incomingCount;

    /// <summary>The bytes of the send that has been begun and not yet reported.</summary>
    private int _begunCount;
    private bool _expectsMore;
    private bool _wasEmpty;
    private bool _isStopped;
    private bool _hasMoved;
    private Thread? _thread;
    private LinkState _state;

    public LinkState State
    {
        get
        {
            lock (_gate)
            {
                return _state;
            }
        }
    }

    public string Problem { get; private set; } = "";

    /// <summary>For a watchdog: whether the thread has moved on since the last call, or has nothing to do.</summary>
    public bool HasMoved()
    {
        bool hasMoved = _hasMoved || _state == LinkState.Closed;
        _hasMoved = false;
        return hasMoved;
    }

    /// <summary>
    /// Starts the thread, unless it runs. nanoCLR never moves a thread, so one that starts late splits a small heap's last free room.
    /// </summary>
    public void Start()
    {
        if (_thread is null)
        {
            _thread = new Thread(Run);
#if !NANOFRAMEWORK_1_0
            _thread.IsBackground = true;
#endif
            _thread.Start();
        }
    }

    public void Open()
    {
        lock (_gate)
        {
            _state = LinkState.Opening;
            _outgoingCount = _incomingCount = _begunCount = 0;
        }

        Start();
        _work.Set();
    }

    public int Send(byte[] data, int count)
    {
        if (_begunCount == 0)
        {
            lock (_gate)
            {
                if (_state != LinkState.Open)
                {
                    return 0;
                }

                _outgoing = data;
                _begunCount = _outgoingCount = count;
                _done.Reset();
            }

            _work.Set();
            _done.WaitOne(patienceMs, false);
        }

        lock (_gate)
        {
            count = _outgoingCount == 0 ? _begunCount : 0;
        }

        _begunCount -= count;
        return count;
    }

    public int Receive(byte[] buffer)
    {
        // Without this wait a turn of the loop would get one chunk, and all beyond 6 KB a second would queue up in the socket.
        if (_expectsMore)
        {
            _looked.WaitOne(patienceMs, false);
        }

        lock (_gate)
        {
            int count = _incomingCount;
            _expectsMore = count != 0 && _state == LinkState.Open;
            if (count != 0)
            {
                _looked.Reset();
                Array.Copy(_incoming, buffer, count);
                _incomingCount = 0;
                _work.Set();
            }

            count = count != 0 || _wasEmpty ? count : -1;
            _wasEmpty = false;
            return count;
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _state = _state == LinkState.Closed ? LinkState.Closed : LinkState.Closing;
        }

        _work.Set();
    }

    /// <summary>Closes, and lets the thread end. The link cannot be opened again.</summary>
    public void Stop()
    {
        _isStopped = true;
        Close();
    }

    private void Run()
    {
        while (!_isStopped)
        {
            if (State == LinkState.Closed)
            {
                _work.WaitOne();
                continue;
            }

            try
            {
                socket.Connect();
                lock (_gate)
                {
                    _state = _state == LinkState.Opening ? LinkState.Open : _state;
                }

                Problem = Pump();
            }
            catch (Exception failure)
            {
                Problem = failure.Message;
            }

            socket.Close();
            _hasMoved = true;
            lock (_gate)
            {
                _state = LinkState.Closed;
                _done.Set();
                _looked.Set();
            }
        }
    }

    /// <summary>Moves bytes both ways until the connection ends, and returns why it did.</summary>
    private string Pump()
    {
        for (int pollMs = shortestPollMs; ; pollMs = pollMs < LongestPollMs ? 2 * pollMs : pollMs)
        {
            _hasMoved = true;
            int toSend;
            bool mayReceive;
            lock (_gate)
            {
                toSend = _outgoingCount;
                mayReceive = _incomingCount == 0;
                if (toSend == 0 && _state != LinkState.Open)
                {
                    return "the gateway closed the connection";
                }
            }

            if (toSend != 0)
            {
                socket.Send(_outgoing!, toSend);
                pollMs = shortestPollMs;
                lock (_gate)
                {
                    _outgoingCount = 0;
                    _done.Set();
                }
            }

            int received = mayReceive ? socket.Receive(_incoming) : 0;
            if (received < 0)
            {
                return ClosedByPeer;
            }

            if (mayReceive)
            {
                lock (_gate)
                {
                    _incomingCount = received;
                    _wasEmpty |= received == 0;
                    _looked.Set();
                }
            }

            _work.WaitOne(pollMs, false);
        }
    }
}
