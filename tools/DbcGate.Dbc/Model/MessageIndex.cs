namespace DbcGate.Dbc;

/// <summary>Messages by name and by flagged identifier. Of two with one name, the lower identifier has it, as in decoding.</summary>
internal sealed class MessageIndex
{
    public MessageIndex(List<Message> messages) => messages.ForEach(Add);

    public Dictionary<string, Message> ByName { get; } = [];

    public Dictionary<uint, Message> ByKey { get; } = [];

    public void Add(Message message)
    {
        if (!ByName.TryAdd(message.Name, message) && message.Key < ByName[message.Name].Key)
        {
            ByName[message.Name] = message;
        }

        ByKey.TryAdd(message.Key, message);
    }
}
