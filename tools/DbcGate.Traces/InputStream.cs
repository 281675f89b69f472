namespace DbcGate.Traces;

/// <summary>A forward-only stream whose first bytes can be looked at. It counts what is read, and says when it may have to wait.</summary>
/// <param name="inner">The bytes.</param>
/// <param name="cancellation">Ends a pipe as if its writer had closed it.</param>
internal sealed class InputStream(Stream inner, CancellationToken cancellation) : Stream
{
    private readonly byte[] _head = new byte[8];
    private byte[]? _piped;
    private int _headStart;
    private int _headEnd;
    private long _position;

    public Action? BeforeRead { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => Volatile.Read(ref _position);
        set => throw new NotSupportedException();
    }

    /// <summary>The first four bytes, or fewer if that is all. Call it before the first read.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        for (var count = _headEnd == 0 ? 1 : 0; count > 0 && _headEnd < 4; _headEnd += count)
        {
            count = ReadInner(_head.AsSpan(_headEnd..4));
        }

        return _head.AsSpan(0, _headEnd);
    }

    public override int Read(Span<byte> buffer)
    {
        int count;
        if (_headStart < _headEnd)
        {
            count = Math.Min(buffer.Length, _headEnd - _headStart);
            _head.AsSpan(_headStart, count).CopyTo(buffer);
            _headStart += count;
        }
        else
        {
            BeforeRead?.Invoke();
            count = ReadInner(buffer);
        }

        _position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    // A read of standard input cannot be interrupted, only left behind, so it gets a buffer of its own.
    private int ReadInner(Span<byte> buffer)
    {
        if (inner.CanSeek || !cancellation.CanBeCanceled)
        {
            return inner.Read(buffer);
        }

        try
        {
            cancellation.ThrowIfCancellationRequested();
            _piped ??= new byte[64 * 1024];
            var reading = inner.ReadAsync(_piped, 0, Math.Min(buffer.Length, _piped.Length), cancellation);
            var count = reading.WaitAsync(cancellation).GetAwaiter().GetResult();
            _piped.AsSpan(0, count).CopyTo(buffer);
            return count;
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
    }
}
