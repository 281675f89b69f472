namespace DbcGate.Traces;

/// <summary>Frames from a recording or an adapter, in the order of their arrival.</summary>
internal interface IFrameSource : IDisposable
{
    /// <summary>Fills <paramref name="frame"/> with the next frame, waiting for it if need be. False at the end.</summary>
    bool Read(Frame frame);

    /// <summary>
    /// Has <see cref="Read"/> call <paramref name="action"/> whenever it may have to wait: the moment to flush buffered output.
    /// </summary>
    void BeforeWaiting(Action action)
    {
    }
}
