<?xml version="1.0" encoding="UTF-8"?>
{% macro field(label, entry) %}<qtimetadatafield><fieldlabel>{{ label }}</fieldlabel><fieldentry>{{ entry }}</fieldentry></qtimetadatafield>{% endmacro %}
{% macro material(text, type="plain") %}<material><mattext texttype="text/{{ type }}">{{ text }}</mattext></material>{% endmacro %}
<questestinterop xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2">
<assessment ident="{{ ident }}" title="{{ title }}">
<qtimetadata>{{ field("cc_maxattempts", 1) }}</qtimetadata>
<section ident="root_section">
{% for items in groups.values() %}
{% set group, points = "%s_%d" % (ident, loop.index), items[0].boxes | length %}
<section ident="{{ group }}" title="{{ items[0].question.title }}">
<selection_ordering><selection>
  <selection_number>1</selection_number>
  <selection_extension><points_per_item>{{ points }}</points_per_item></selection_extension>
</selection></selection_ordering>
{% for item in items %}
{% set item_ident = "%s_%d" % (group, loop.index) %}
<item ident="{{ item_ident }}" title="{{ item.question.title }}">
  <itemmetadata><qtimetadata>
    {{ field("question_type", "fill_in_multiple_blanks_question") }}
    {{ field("points_possible", points) }}
  </qtimetadata></itemmetadata>
  <presentation>
    {{ material("<div>" ~ text(item) ~ "</div>", "html") }}
    {# For this type of question, Canvas accepts every text that is listed as a choice. #}
    {% for box in item.boxes %}
    {% set blank = loop.index %}
    <response_lid ident="response_blank{{ blank }}">
      {{ material("blank%d" % blank) }}
      <render_choice>
        {% for text in box.texts %}
        <response_label ident="{{ blank * 10000 + loop.index }}">{{ material(text) }}</response_label>
        {% endfor %}
      </render_choice>
    </response_lid>
    {% endfor %}
  </presentation>
  <resprocessing>
    <outcomes><decvar maxvalue="100" minvalue="0" varname="SCORE" vartype="Decimal"/></outcomes>
    <respcondition continue="Yes">
      <conditionvar><other/></conditionvar>
      <displayfeedback feedbacktype="Response" linkrefid="general_fb"/>
    </respcondition>
    {% for box in item.boxes %}
    <respcondition>
      <conditionvar><varequal respident="response_blank{{ loop.index }}">{{ loop.index * 10000 + 1 }}</varequal></conditionvar>
      <setvar varname="SCORE" action="Add">{{ "%.2f" % (100 / loop.length) }}</setvar>
    </respcondition>
    {% endfor %}
  </resprocessing>
  <itemfeedback ident="general_fb"><flow_mat>{{ material(feedback(item), "html") }}</flow_mat></itemfeedback>
</item>
{% endfor %}
</section>
{% endfor %}
</section>
</assessment>
</questestinterop>
