//! The browser's own choosers, which only a page can open. The worker then finds what was chosen.

use js_sys::Reflect;

use crate::browser::window;

/// The browser's two ways to a device, either of which it may lack.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Api {
    Usb,
    Serial,
}

impl Api {
    /// False too on a page that is neither https nor localhost, where browsers hide both.
    pub(crate) fn is_present(self) -> bool {
        let name = if self == Self::Usb { "usb" } else { "serial" };
        Reflect::get(&window().navigator(), &name.into()).is_ok_and(|api| !api.is_undefined())
    }

    /// web-sys has these only with a flag that is set for wasm.
    pub(crate) async fn choose(self) {
        #[cfg(target_arch = "wasm32")]
        {
            use wasm_bindgen_futures::JsFuture;
            use web_sys::{UsbDeviceFilter, UsbDeviceRequestOptions};

            let filters = ss7lab_view::hardware::USB_IDS.map(|(_, vendor, product)| {
                let filter = UsbDeviceFilter::new();
                filter.set_vendor_id(vendor);
                filter.set_product_id(product);
                filter
            });
            let navigator = window().navigator();
            // It fails when the user chooses nothing, which needs no remark.
            let _ = match self {
                Self::Usb => JsFuture::from(navigator.usb().request_device(&UsbDeviceRequestOptions::new(&filters)))
                    .await
                    .map(drop),
                Self::Serial => JsFuture::from(navigator.serial().request_port()).await.map(drop),
            };
        }
    }
}
