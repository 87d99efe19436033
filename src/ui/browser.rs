//! Small wrappers round the browser.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, Document, FileList, HtmlAnchorElement,
    HtmlCanvasElement, HtmlImageElement, Response, Url, Window,
};

use crate::import::File;
use crate::limits;
use crate::worker::Failure;

#[wasm_bindgen]
extern "C" {
    /// From `static/boot.js`: the address of a file of this release.
    #[wasm_bindgen(js_namespace = pinchpoint, js_name = assetUrl)]
    fn asset_url(path: &str) -> String;
}

pub fn window() -> Window {
    web_sys::window().unwrap_throw()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub async fn fetch_asset(path: &str) -> Option<Vec<u8>> {
    let response: Response = JsFuture::from(window().fetch_with_str(&asset_url(path)))
        .await
        .ok()?
        .unchecked_into();
    let buffer = JsFuture::from(response.array_buffer().ok().filter(|_| response.ok())?)
        .await
        .ok()?;
    Some(Uint8Array::new(&buffer).to_vec())
}

pub fn files_of(list: Option<FileList>) -> Vec<web_sys::File> {
    list.map(|list| {
        (0..list.length())
            .filter_map(|place| list.item(place))
            .collect()
    })
    .unwrap_or_default()
}

pub async fn read_file(file: &web_sys::File) -> Result<File, Failure> {
    let name = file.name();
    if file.size() > limits::PAGE_FILE_BYTES as f64 {
        let limit = limits::PAGE_FILE_BYTES >> 20;
        return Err(Failure::Refused(format!(
            "{name}: the file is larger than the page's limit of {limit} MB; gzip it, clip it, or use the command"
        )));
    }
    let buffer = JsFuture::from(file.array_buffer()).await;
    let buffer = buffer.map_err(|_| {
        Failure::Refused(format!(
            "{name}: the browser could not read it; is it a folder?"
        ))
    })?;
    Ok(File {
        name,
        bytes: Uint8Array::new(&buffer).to_vec(),
    })
}

/// The address's fragment, without its `#`.
pub fn fragment() -> String {
    window()
        .location()
        .hash()
        .unwrap_or_default()
        .trim_start_matches('#')
        .to_owned()
}

/// Replaces the fragment without adding to the history, and returns the whole address. `own` notes
/// in the history that it is a link to the stored study, of that name.
pub fn set_fragment(fragment: &str, own: Option<&str>) -> String {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    let address = if fragment.is_empty() {
        page.to_owned()
    } else {
        format!("{page}#{fragment}")
    };
    window()
        .history()
        .and_then(|history| history.replace_state_with_url(&own.into(), "", Some(&address)))
        .ok();
    address
}

/// What [`set_fragment`] noted.
pub fn own_link() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

/// False where the browser has no clipboard for this page, or refuses it.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

pub fn blob(text: &str, kind: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_u8_array_sequence_and_options(
        &Array::of1(&Uint8Array::from(text.as_bytes())),
        &options,
    )
}

pub fn download(name: &str, blob: &Blob) -> Result<(), JsValue> {
    let (link, url): (HtmlAnchorElement, _) = (
        document().create_element("a")?.unchecked_into(),
        Url::create_object_url_with_blob(blob)?,
    );
    link.set_href(&url);
    link.set_download(name);
    link.click();
    gloo_timers::callback::Timeout::new(60_000, move || drop(Url::revoke_object_url(&url)))
        .forget();
    Ok(())
}

/// Paints an SVG document as a PNG of twice its size.
pub async fn png(svg: &Blob) -> Result<Blob, JsValue> {
    let (image, url) = (
        HtmlImageElement::new()?,
        Url::create_object_url_with_blob(svg)?,
    );
    image.set_src(&url);
    JsFuture::from(image.decode()).await?;
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(2 * image.natural_width());
    canvas.set_height(2 * image.natural_height());
    let context: CanvasRenderingContext2d = canvas
        .get_context("2d")?
        .ok_or(JsValue::NULL)?
        .unchecked_into();
    context.scale(2.0, 2.0)?;
    context.draw_image_with_html_image_element(&image, 0.0, 0.0)?;
    Url::revoke_object_url(&url)?;
    JsFuture::from(js_sys::Promise::new(&mut |resolve, reject| {
        canvas
            .to_blob(&resolve)
            .or_else(|error| reject.call1(&JsValue::NULL, &error).map(drop))
            .ok();
    }))
    .await?
    .dyn_into()
}
