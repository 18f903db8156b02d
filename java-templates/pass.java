{{ over }}{{ slice }} -> {
    {{ log }} {{ part }} = new {{ log }}();
    @transformer
    return {{ result }};
});
@merge
