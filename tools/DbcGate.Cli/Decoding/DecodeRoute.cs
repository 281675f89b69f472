using DbcGate.Cli.Recordings;
using DbcGate.Compiler;

namespace DbcGate.Cli.Decoding;

/// <summary>The way that the frames of a channel take.</summary>
internal sealed record DecodeRoute(GatewayInput Input, ModelDecoder Model, IFrameWriter Writer);
