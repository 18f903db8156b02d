{{ list }}<{{ log }}> {{ parts }} = {{ run }}.over({{ extent }}, {{ slice }} -> {
    {{ log }} {{ part }} = new {{ log }}();
    @transformer
    return {{ result }};
});
for ({{ log }} {{ part }} : {{ parts }}) {
    @merge
}
