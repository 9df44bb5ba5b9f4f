<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="prove" tests="{{ rows.len() }}" failures="{{ self.count("failure") }}" errors="{{ self.count("error") }}" skipped="{{ self.count("skipped") }}">
{%- for row in rows %}
  <testcase classname="prove" name="{{ row.problem }}" time="{{ row.seconds }}">
    {%- if let Some(element) = Self::element(row) %}<{{ element }} message="{{ Self::message(row) }}"/>{% endif -%}
  </testcase>
{%- endfor %}
</testsuite>
{# end #}
