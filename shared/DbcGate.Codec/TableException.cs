using System;

namespace DbcGate.Codec;

/// <summary>The bytes are no table, are damaged, or come from a later version.</summary>
public sealed class TableException : Exception
{
    internal TableException(string message)
        : base(message)
    {
    }
}
