<?xml version="1.0" encoding="UTF-8"?>
<quiz>
{% for name, items in groups.items() %}
<question type="category">
  {# In a category's path, "//" stands for a slash. #}
  <category><text>$course$/top/{{ title | replace("/", "//") }}/{{ items[0].question.title | replace("/", "//") }} ({{ name }})</text></category>
</question>
{% for item in items %}
<question type="cloze">
  <name><text>{{ item.question.title }}, version {{ loop.index }}</text></name>
  <questiontext format="html"><text>{{ text(item) }}</text></questiontext>
  <generalfeedback format="html"><text>{{ feedback(item) }}</text></generalfeedback>
</question>
{% endfor %}
{% endfor %}
</quiz>
