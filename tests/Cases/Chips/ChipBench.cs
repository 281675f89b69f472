using DbcGate.Gateway.Can;

namespace DbcGate.Cases;

/// <summary>A driver wired to the model of its chip, with a clock that moves only when told to.</summary>
internal sealed class ChipBench(ChipModel chip, ICanBus bus, int capacity = 32)
{
    public readonly ChipModel Chip = chip;
    public readonly ICanBus Bus = bus;
    public FrameBatch Batch = new(capacity, bus.CarriesFd ? 64 : 0);
    public long TimeUs = 1_700_000_000_000_000;

    public BusHealth Health => Bus.Health;

    /// <summary>Settings that suit both chips: 500 kbit/s from 16 MHz.</summary>
    public static BusSettings Classic() => new(new BusTiming(2, 13, 2, 1));

    /// <summary>500 kbit/s and 2 Mbit/s from 40 MHz.</summary>
    public static BusSettings Fd() => new(new BusTiming(1, 63, 16, 16)) { DataTiming = new BusTiming(1, 14, 5, 5) };

    public static ChipBench Mcp2515(BusSettings settings, int capacity = 32)
    {
        var chip = new Mcp2515Model();
        return new ChipBench(chip, new Mcp2515(settings, chip, chip), capacity);
    }

    public static ChipBench Mcp2518Fd(BusSettings settings, int capacity = 32)
    {
        var chip = new Mcp2518FdModel();
        return new ChipBench(chip, new Mcp2518Fd(settings, chip, chip), capacity);
    }

    public static ChipBench[] Both(BusSettings settings, int capacity = 32) => [Mcp2515(settings, capacity), Mcp2518Fd(settings, capacity)];

    /// <summary>Gives the driver the time that it needs to set the chip up.</summary>
    public ChipBench Start()
    {
        Run(30);
        return this;
    }

    public int Receive()
    {
        Batch.Count = 0;
        Bus.Receive(Batch, TimeUs);
        return Batch.Count;
    }

    /// <summary>The frames of one turn of the loop, each followed by a space.</summary>
    public string Take()
    {
        string frames = "";
        for (int i = 0, count = Receive(); i < count; i++)
        {
            frames += BusFrame.Of(Batch, i).ToString() + " ";
        }

        return frames;
    }

    /// <summary>Turns the loop every 10 ms, and returns the frames as <see cref="Take"/> does.</summary>
    public string Run(int milliseconds)
    {
        string frames = "";
        for (int passed = 0; passed < milliseconds; passed += 10)
        {
            TimeUs += 10_000;
            frames += Take();
        }

        return frames;
    }

    public bool Send(BusFrame frame) => Bus.Send(frame.GatewayId, frame.Data, frame.GatewayLength);
}
