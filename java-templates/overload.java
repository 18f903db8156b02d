// casper: begin {{ id }}
/** The same on distributed data: translated loops read {@code {{ parameter }}} where it lies. It must not be changed. */
{{ header }} {
    {% if returns %}return {% endif %}{{ method }}({{ arguments }});
}
// casper: end
