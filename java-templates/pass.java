{{ list }}<{{ log }}> {{ parts }} = {{ over }}{{ slice }} -> {
    {{ log }} {{ part }} = new {{ log }}();
    @transformer
    return {{ result }};
});
for ({{ log }} {{ part }} : {{ parts }}) {
    @merge
}
