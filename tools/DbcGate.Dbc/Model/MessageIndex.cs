namespace DbcGate.Dbc;

/// <summary>Messages by name and by flagged identifier. Of duplicates, the first counts.</summary>
internal sealed class MessageIndex
{
    public MessageIndex(List<Message> messages) => messages.ForEach(Add);

    public Dictionary<string, Message> ByName { get; } = [];

    public Dictionary<uint, Message> ByKey { get; } = [];

    public void Add(Message message)
    {
        ByName.TryAdd(message.Name, message);
        ByKey.TryAdd(message.Key, message);
    }
}
