// casper: begin {{ id }}
@summary
{{ translated }}: {
    {{ planned }}: {% if wanted %}if ({{ wanted }}) {% endif %}{
        @results
        try {
            @compute
        } catch ({{ throwable }} {{ failure }}) {
            {{ abandon }};
            break {{ planned }};
        }
        @commit
        break {{ translated }};
    }
// The original loop, for small inputs and for whenever the plan gives up.
